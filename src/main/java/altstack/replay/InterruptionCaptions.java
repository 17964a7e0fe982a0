package altstack.replay;

import altstack.recording.Action;
import altstack.recording.Activity;
import altstack.recording.Event.Continued;
import altstack.recording.Event.Occupied;
import altstack.recording.Event.Sent;
import altstack.recording.Signal;
import altstack.recording.ThreadState;

/// Captions for a thread that sleeps or computes, and for signals that reach it from outside.
final class InterruptionCaptions {
    private InterruptionCaptions() {}

    static Caption occupied(Occupied occupied) {
        return switch (occupied.activity()) {
            case READ ->
                new Caption(
                        "The thread calls read() on an empty pipe, and falls asleep.",
                        "It waits inside the kernel until a byte arrives, or a signal does.");
            case SPIN ->
                new Caption(
                        "The thread computes in a loop.",
                        "The loop makes no system call, and never checks for a signal.");
        };
    }

    static Caption sent(Step step, Sent sent) {
        Signal signal = sent.signal();
        String who = sent.source() == Sent.Source.TIMER
                ? "A timer of the kernel's expires, and sends " + signal
                : "Another process sends " + signal + (sent.value() == null ? "" : " with the value " + sent.value());
        return new Caption(who + ".", fateOf(step, signal));
    }

    private static String fateOf(Step step, Signal signal) {
        ThreadState before = step.threadBefore().state();
        ThreadState after = step.thread().state();
        Action action = step.process().action(signal);
        if (!after.pending().has(signal)) {
            return action.ignores()
                    ? "Its action is SIG_IGN, so the kernel drops it, and the thread notices nothing."
                    : "It has no handler, and by default the kernel drops this one. The thread notices nothing.";
        } else if (!after.blocked().has(signal)) {
            return action.catches()
                    ? "The signal is now pending, and the kernel interrupts the thread to deliver it."
                    : "It has no handler, so the kernel takes the default action.";
        } else if (after.queued(signal) > 1) {
            return "It is blocked, and joins the queue: " + after.queued(signal) + " are now waiting.";
        } else if (before.pending().has(signal)) {
            return "It is blocked and was pending already, so the two become one.";
        }
        return "The thread has it blocked, so it stays pending, and the thread notices nothing.";
    }

    static Caption continued(Continued continued) {
        if (continued.activity() == Activity.SPIN) {
            return continued.how() == Continued.How.FINISHED
                    ? new Caption("The loop ends.", "A flag in memory told it to stop.")
                    : new Caption(
                            "The loop goes on where it was stopped.",
                            "Every register is as it was, so the loop cannot tell that anything happened.");
        }
        return switch (continued.how()) {
            case FINISHED -> new Caption("A byte arrives, and read() returns 1.", "The thread is awake again.");
            case EINTR ->
                new Caption(
                        "read() fails with EINTR.",
                        "It has read nothing. The handler was installed without SA_RESTART, so it is up to the"
                                + " program to call read() again.");
            case RESUMED ->
                new Caption(
                        "read() starts again, and the thread goes back to sleep.",
                        "Because of SA_RESTART, the saved PC pointed at the system call instruction itself. The"
                                + " program never sees that the call was interrupted.");
        };
    }
}
