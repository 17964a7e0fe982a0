package altstack.ui.stage;

import altstack.recording.Event;
import altstack.recording.Event.ActionCall;
import altstack.recording.Event.ChildReported;
import altstack.recording.Event.Delivered;
import altstack.recording.Event.MaskCall;
import altstack.recording.Event.StackCall;
import altstack.recording.Event.Undelivered;
import altstack.recording.StackFlags;
import altstack.ui.playback.RunStep;
import altstack.ui.session.Session;
import java.util.stream.IntStream;

/// What a part of the side panel is about. In a lesson, each part appears at the step where it first matters.
enum Topic {
    SIGNALS,
    ALTERNATE_STACK,
    AUTODISARM,
    FRAMES;

    /// Whether the lesson has come to this topic. Outside the course, everything is always shown.
    boolean isReachedIn(Session session) {
        RunStep now = session.playback().runStep();
        return session.lesson().isEmpty()
                || IntStream.rangeClosed(0, now.index())
                        .anyMatch(index ->
                                isRaisedBy(now.run().replay().entry(index).event()));
    }

    private boolean isRaisedBy(Event event) {
        return switch (this) {
            case SIGNALS -> event instanceof ActionCall || event instanceof MaskCall;
            case ALTERNATE_STACK ->
                event instanceof StackCall
                        || event instanceof ChildReported
                        || (event instanceof ActionCall call && call.requested().wantsAlternateStack());
            case AUTODISARM ->
                event instanceof StackCall call
                        && call.requested() != null
                        && call.requested().flags().has(StackFlags.AUTODISARM);
            case FRAMES -> event instanceof Delivered || event instanceof Undelivered;
        };
    }
}
