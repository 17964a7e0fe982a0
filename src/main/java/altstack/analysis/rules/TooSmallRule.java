package altstack.analysis.rules;

import altstack.analysis.Finding.Severity;
import altstack.recording.Event.Undelivered;
import altstack.recording.Machine;
import altstack.recording.Numbers;
import altstack.recording.Owner;
import altstack.recording.Range;
import altstack.recording.StackT;
import altstack.replay.Step;

/// The stack is below this CPU's minimum, or a frame did not fit on it.
final class TooSmallRule implements Rule {
    @Override
    public void see(Step step, History history, Findings findings) {
        if (Steps.registered(step) instanceof StackT stack) {
            registered(step, stack, history.machine, findings);
        } else if (step.event() instanceof Undelivered failure
                && FailedDelivery.of(step, history) == FailedDelivery.ALTERNATE_STACK_FULL) {
            StackT stack = step.thread().state().stack();
            Range wanted = failure.wanted();
            long unusable = Sizing.unusable(step, stack);
            String had = wanted.top() == stack.top()
                    ? Sizing.room(stack, unusable) + " in all."
                    : Numbers.grouped(Math.max(0, wanted.top() - stack.sp() - unusable)) + " left of its "
                            + Sizing.room(stack, unusable) + ".";
            findings.add(
                    step,
                    Severity.ERROR,
                    stack.sp(),
                    FailedDelivery.opening(step, failure) + "the kernel's frame needs " + Numbers.bytes(wanted.size())
                            + ", and " + step.process().nameOf(stack) + " had " + had
                            + history.stacks.shrinking(step, stack.sp()),
                    history.stacks.registrant(step, stack.sp()) instanceof Owner owner
                            ? "That stack was registered by " + owner.name() + ". Register a larger one of your own. "
                                    + advice(step, stack, wanted, history)
                            : advice(step, stack, wanted, history));
        }
    }

    private static String advice(Step step, StackT stack, Range wanted, History history) {
        return Sizing.advice(
                        stack.top() - wanted.base(), step.isTraced(), Sizing.unusable(step, stack), history.machine)
                + (stack.size() < history.machine.scSigstksz()
                        ? " In portable terms, a stack needs sysconf(_SC_SIGSTKSZ) plus the handler's own need."
                        : "");
    }

    private static void registered(Step step, StackT stack, Machine machine, Findings findings) {
        long unusable = Sizing.unusable(step, stack);
        if (stack.size() <= 0 || stack.size() - unusable >= machine.scMinsigstksz()) {
            return;
        }
        String message = step.process().nameOf(stack) + " has "
                + (unusable == 0 ? Numbers.bytes(stack.size()) : Sizing.room(stack, unusable))
                + ", and on this CPU the kernel's frame alone may need " + Numbers.grouped(machine.scMinsigstksz())
                + ".";
        if (Steps.caller(step) instanceof Owner owner) {
            findings.noteAbout(step, owner, message + " It was registered by " + owner.name() + ".");
        } else {
            findings.add(
                    step,
                    Severity.WARNING,
                    stack.sp(),
                    message,
                    Sizing.advice(0, false, unusable, machine)
                            + " In portable terms, a stack needs sysconf(_SC_SIGSTKSZ) plus the handler's own need.");
        }
    }
}
