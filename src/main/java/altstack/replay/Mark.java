package altstack.replay;

import altstack.recording.Event.Asked;
import altstack.recording.Event.Delivered;
import altstack.recording.Event.Ended;
import altstack.recording.Event.Faulted;
import altstack.recording.Event.Narration;
import altstack.recording.Event.Overflowed;
import altstack.recording.Event.StackCall;
import altstack.recording.Event.Undelivered;
import altstack.recording.Outcome;

/// A step in brief.
///
/// @param label a word for the steps that are worth finding again, and empty for the rest
public record Mark(Place place, int thread, Kind kind, String label) {
    public enum Kind {
        ORDINARY,
        WORDS,
        QUESTION,
        DELIVERY,
        TROUBLE,
        END
    }

    static Mark of(Step step) {
        Kind kind = Kind.ORDINARY;
        String label = "";
        switch (step.event()) {
            case Delivered delivery -> {
                kind = Kind.DELIVERY;
                label = delivery.action().signal().name();
            }
            case StackCall(var _, var _, String errno)
            when errno != null -> {
                kind = Kind.TROUBLE;
                label = errno;
            }
            case Overflowed _, Faulted _, Undelivered _ -> {
                kind = Kind.TROUBLE;
                label = step.event() instanceof Overflowed
                        ? "overflow"
                        : step.event() instanceof Faulted ? "fault" : "no room";
            }
            case Ended(Outcome outcome, var _) -> {
                kind = Kind.END;
                label = outcome.signal() != null ? "killed" : outcome.exitCode() != null ? "exit" : "stopped";
            }
            case Asked _ -> kind = Kind.QUESTION;
            case Narration _ -> kind = Kind.WORDS;
            default -> {
                // An ordinary step.
            }
        }
        return new Mark(step.place(), step.entry().thread(), kind, label);
    }
}
