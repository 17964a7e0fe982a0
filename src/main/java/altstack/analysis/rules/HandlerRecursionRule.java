package altstack.analysis.rules;

import altstack.analysis.Finding.Severity;
import altstack.recording.Action;
import altstack.recording.ActionFlags;
import altstack.recording.Event.Delivered;
import altstack.recording.Event.Ended;
import altstack.recording.Event.Overflowed;
import altstack.recording.Event.Undelivered;
import altstack.recording.Numbers;
import altstack.replay.Step;

/// A handler faults, or raises its own signal, and so enters itself without end.
final class HandlerRecursionRule implements Rule {
    @Override
    public void see(Step step, History history, Findings findings) {
        if (!(history.reentries.of(step) instanceof Reentries.Reentry reentry)
                || !reentry.isEndless()
                || !hasRunOut(step)) {
            return;
        }
        Action action = reentry.action();
        String depth = " It was " + Numbers.grouped(step.thread().deliveries().size()) + " levels deep when "
                + (step.isTraced() ? "the stack or the trace ran out." : "this was seen.");
        boolean byFlag = action.flags().has(ActionFlags.NODEFER);
        String admits = byFlag ? "SA_NODEFER lets" : "it unblocks " + action.signal() + ", which lets";
        boolean faults = reentry.fault() != null;
        if (!findings.has(step, action.signal(), Severity.ERROR)) {
            findings.put(
                    step,
                    reentry.step(),
                    Severity.ERROR,
                    action.signal(),
                    Steps.handler(action)
                            + (faults
                                    ? " has a fault of its own" + reentry.where()
                                    : " raises " + action.signal() + " itself")
                            + ", and " + admits + " the kernel enter it again each time." + depth
                            + (faults
                                    ? " No size of stack is enough."
                                    : " Unless something ends that, no size of stack is enough."),
                    faults
                            ? "Mend the fault in the handler. "
                                    + (byFlag ? "Without SA_NODEFER" : "With the signal left blocked")
                                    + ", such a fault ends the process at once."
                            : "Restore SIG_DFL before the handler raises the signal or calls abort().");
        }
    }

    /// A traced handler may still stop by itself. A script's does the same thing each time by its nature.
    private static boolean hasRunOut(Step step) {
        return switch (step.event()) {
            case Undelivered _, Overflowed _ -> true;
            case Delivered delivery -> delivery.frame().switched() || !step.isTraced();
            case Ended ended -> ended.outcome().stopped() != null;
            default -> false;
        };
    }
}
