package altstack.replay;

import altstack.recording.Event.ActionCall;
import altstack.recording.Event.Arrived;
import altstack.recording.Event.Asked;
import altstack.recording.Event.Delivered;
import altstack.recording.Event.Ended;
import altstack.recording.Event.Faulted;
import altstack.recording.Event.Jumped;
import altstack.recording.Event.Narration;
import altstack.recording.Event.Overflowed;
import altstack.recording.Event.Raised;
import altstack.recording.Event.Returned;
import altstack.recording.Event.Sent;
import altstack.recording.Event.StackCall;
import altstack.recording.Event.Switched;
import altstack.recording.Event.Undelivered;
import altstack.recording.Outcome;
import altstack.recording.Signal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The summary of a step that a timeline shows.
///
/// @param signal the signal that the step is about, or whose handler is running
/// @param label a short text for a delivery, a failure or the end, and empty for any other step
public record Mark(
        Place place,
        int thread,
        Kind kind,
        String label,
        @Nullable Signal signal) {
    public enum Kind {
        ORDINARY,
        /// The script's narration.
        WORDS,
        QUESTION,
        DELIVERY,
        /// A failed `sigaltstack` call, a fault, an overflow or a failed delivery.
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
        return new Mark(step.place(), step.entry().thread(), kind, label, signalOf(step));
    }

    /// Whether a timeline would draw both marks alike.
    boolean isInterchangeableWith(Mark other) {
        return kind == other.kind
                && thread == other.thread
                && place.number() == other.place.number()
                && label.equals(other.label)
                && place.range().size() == other.place.range().size()
                && place.name().equals(other.place.name())
                && (signal == null
                        ? other.signal == null
                        : other.signal != null && signal.number() == other.signal.number());
    }

    private static @Nullable Signal signalOf(Step step) {
        return switch (step.event()) {
            case Raised raised -> raised.signal();
            case Sent sent -> sent.signal();
            case Arrived arrival -> arrival.signal();
            case Faulted fault -> fault.signal();
            case Undelivered failure -> failure.signal();
            case ActionCall call -> call.requested().signal();
            case Ended ended -> ended.outcome().signal();
            default -> {
                boolean leaving = step.event() instanceof Returned
                        || step.event() instanceof Jumped
                        || (step.event() instanceof Switched
                                && step.thread().deliveries().isEmpty());
                List<Delivered> live = (leaving ? step.threadBefore() : step.thread()).deliveries();
                yield live.isEmpty() ? null : live.getLast().action().signal();
            }
        };
    }
}
