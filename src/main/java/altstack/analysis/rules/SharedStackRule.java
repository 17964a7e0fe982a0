package altstack.analysis.rules;

import altstack.analysis.Finding.Severity;
import altstack.recording.Numbers;
import altstack.recording.StackT;
import altstack.replay.Step;
import altstack.replay.ThreadView;

/// Two live threads have registered overlapping memory.
final class SharedStackRule implements Rule {
    @Override
    public void see(Step step, History history, Findings findings) {
        if (!(Steps.registered(step) instanceof StackT stack)) {
            return;
        }
        for (ThreadView other : step.process().threads()) {
            StackT theirs = other.state().stack();
            long shared = Math.min(theirs.top(), stack.top()) - Math.max(theirs.sp(), stack.sp());
            if (other.tid() != step.entry().thread() && theirs.enabled() && shared > 0) {
                findings.add(
                        step,
                        Severity.WARNING,
                        stack.sp(),
                        "Threads " + other.info().name() + " and "
                                + step.thread().info().name() + " have registered the same " + Numbers.bytes(shared)
                                + ". If both take a signal at once, one frame lands on the other.",
                        "Give every thread memory of its own.");
            }
        }
    }
}
