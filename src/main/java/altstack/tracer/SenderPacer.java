package altstack.tracer;

import altstack.recording.Signal;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.concurrent.TimeUnit;

/// Makes one traced process wait with its `kill` while the tracer has another fall behind.
///
/// A program may send signals a millisecond apart and count on each being handled before the next. The tracer can
/// hold the receiver for longer than that, and the signals would then merge or nest.
final class SenderPacer {
    /// Signals that follow each other more closely than this would merge untraced too.
    private static final long BURST = TimeUnit.MICROSECONDS.toNanos(50);

    /// The receiver gets the sender's own pause and this much more to finish a handler, by the receiver's clock.
    private static final long SLACK = TimeUnit.MILLISECONDS.toNanos(10);

    /// No sender waits for longer than this for its last signal to arrive.
    private static final long LONGEST_WAIT = TimeUnit.MILLISECONDS.toNanos(200);

    /// The last signal that was sent to a process.
    private static final class LastSent {
        final Signal signal;
        final TracedProcess sender;
        final long sentAt;

        /// By the receiver's clock: when the signal was sent, and once it has arrived, when it did.
        long since;

        boolean arrived;

        LastSent(Signal signal, TracedProcess sender, TracedProcess receiver) {
            this.signal = signal;
            this.sender = sender;
            sentAt = sender.pacer.now();
            since = receiver.pacer.runningTime();
        }
    }

    private final Map<TracedProcess, LastSent> byReceiver = new WeakHashMap<>();

    /// Whether a `kill` has to wait. If not, it counts as sent.
    boolean mustWait(TracedProcess sender, TracedProcess receiver, Signal signal) {
        if (sender.equals(receiver) || !receiver.observed) {
            return false;
        }
        LastSent last = byReceiver.get(receiver);
        if (last != null
                && isBehind(receiver, last, sender.equals(last.sender) ? sender.pacer.now() - last.sentAt : BURST)) {
            return true;
        }
        byReceiver.put(receiver, new LastSent(signal, sender, receiver));
        return false;
    }

    /// @param pause how long the sender has let pass since the last signal
    private static boolean isBehind(TracedProcess receiver, LastSent last, long pause) {
        long elapsed = receiver.pacer.runningTime() - last.since;
        if (pause < BURST) {
            return false;
        } else if (last.arrived) {
            return elapsed < pause + SLACK
                    && receiver.threads.stream().anyMatch(thread -> thread.handler() != null || thread.awaitsHandler);
        }
        return elapsed < LONGEST_WAIT
                && receiver.actions.of(last.signal).catches()
                && receiver.threads.stream()
                        .anyMatch(thread -> thread.handler() == null
                                && !thread.mask.lastKnown().has(last.signal));
    }

    void arrived(TracedProcess receiver, Signal signal) {
        if (!byReceiver.isEmpty() && byReceiver.get(receiver) instanceof LastSent last && last.signal.equals(signal)) {
            last.arrived = true;
            last.since = receiver.pacer.now();
        }
    }
}
