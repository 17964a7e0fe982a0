package altstack.linux;

import altstack.recording.SignalSet;
import altstack.recording.ThreadState;
import java.util.List;

/// The signals that are queued for a thread or for its process.
///
/// @param queues how many there are of each
public record PendingSignals(SignalSet signals, List<ThreadState.Queue> queues) {
    public static final PendingSignals NONE = new PendingSignals(SignalSet.NONE, List.of());
}
