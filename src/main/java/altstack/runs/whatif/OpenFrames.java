package altstack.runs.whatif;

import altstack.recording.Continuation;
import altstack.recording.Entry;
import altstack.recording.Event.Called;
import altstack.recording.Event.Continued;
import altstack.recording.Event.Delivered;
import altstack.recording.Event.Jumped;
import altstack.recording.Event.Occupied;
import altstack.recording.Event.Returned;
import altstack.recording.Signal;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/// Follows a recording, and knows which calls, handlers and waits each thread of the script is in.
final class OpenFrames {
    enum Kind {
        CALL,
        HANDLER,
        /// A `read` or a `spin`. The thread takes no commands until that ends or a handler interrupts it.
        ACTIVITY
    }

    /// Equal values stand for the same frame, in the original run and in a changed one.
    ///
    /// @param line the line of the original script that opened it, or 0 if a line that was added did
    /// @param signal present for a handler
    record OpenFrame(int line, Kind kind, @Nullable Signal signal) {
        /// Returning from the handler of a fault only faults again.
        boolean canReturn() {
            return signal == null || !signal.comesFromFaults();
        }
    }

    private final IntUnaryOperator originalLine;
    private final Map<Integer, Deque<OpenFrame>> byThread = new HashMap<>();
    private Deque<OpenFrame> current = new ArrayDeque<>();

    /// @param originalLine gives the original's line for a line of the script that is being followed
    OpenFrames(IntUnaryOperator originalLine) {
        this.originalLine = originalLine;
    }

    void follow(Entry entry) {
        current = byThread.computeIfAbsent(entry.thread(), _ -> new ArrayDeque<>());
        switch (entry.event()) {
            case Called _ -> open(entry, Kind.CALL, null);
            case Delivered delivery ->
                open(entry, Kind.HANDLER, delivery.action().signal());
            case Occupied _ -> open(entry, Kind.ACTIVITY, null);
            case Continued continued when continued.how() != Continuation.RESUMED -> current.poll();
            case Returned _ -> current.poll();
            case Jumped _ -> current.clear();
            default -> {
                // The thread stays where it is.
            }
        }
    }

    private void open(Entry entry, Kind kind, @Nullable Signal signal) {
        current.push(new OpenFrame(originalLine.applyAsInt(entry.line()), kind, signal));
    }

    /// The frames of the thread that the next command will run in, innermost first.
    List<OpenFrame> now() {
        return List.copyOf(current);
    }
}
