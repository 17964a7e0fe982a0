package altstack.analysis.rules;

import altstack.analysis.Finding.Severity;
import altstack.recording.Action;
import altstack.recording.Event.Ended;
import altstack.recording.Event.Overflowed;
import altstack.recording.Signal;
import altstack.replay.RegionView;
import altstack.replay.Step;
import java.util.HashMap;
import java.util.Map;

/// A fault killed the process, although it had a handler, because its signal was blocked.
final class FaultBlockedRule implements Rule {
    private record Blocked(int step, Signal signal, String message, String fix) {}

    private final BlockHistory blocks = new BlockHistory();

    /// For each process, the fault that is about to kill it.
    private final Map<Integer, Blocked> fatal = new HashMap<>();

    @Override
    public void see(Step step, History history, Findings findings) {
        blocks.see(step);
        if (Steps.faultSignal(step.event()) instanceof Signal signal
                && blocks.of(step, signal) instanceof BlockHistory.Cause cause) {
            Action action = step.process().action(signal);
            // A handler that runs off its stack, or whose stack has gone, has a finding of its own.
            boolean explained = Steps.isOnAlternateStack(step.thread())
                    && (step.event() instanceof Overflowed || standsOnFreedMemory(step));
            if (action.catches() && !explained) {
                String fault = step.event() instanceof Overflowed ? "A stack overflow" : "A fault";
                fatal.put(
                        step.process().id(),
                        new Blocked(
                                step.index(),
                                signal,
                                fault + Steps.where(step) + " killed the process, because " + signal
                                        + " was blocked and so " + Steps.handler(action) + " could not run"
                                        + (cause.delivery() != null
                                                        && cause.delivery()
                                                                .action()
                                                                .equals(action)
                                                ? " again. "
                                                : ". ")
                                        + (cause.inherited()
                                                ? "The thread inherited that mask" + " from its creator. "
                                                : "")
                                        + cause.why(),
                                cause.fix()));
            }
        } else if (step.event() instanceof Ended ended
                && fatal.remove(step.process().id()) instanceof Blocked blocked
                && blocked.signal().equals(ended.outcome().signal())) {
            findings.put(step, blocked.step(), Severity.ERROR, blocked.signal(), blocked.message(), blocked.fix());
        }
    }

    private static boolean standsOnFreedMemory(Step step) {
        return step.process()
                .regionAt(step.thread().state().sp())
                .filter(RegionView::freed)
                .isPresent();
    }
}
