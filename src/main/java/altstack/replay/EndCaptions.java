package altstack.replay;

import altstack.recording.Action;
import altstack.recording.Entry;
import altstack.recording.Event;
import altstack.recording.Event.Ended;
import altstack.recording.Event.Faulted;
import altstack.recording.Event.Overflowed;
import altstack.recording.Event.Undelivered;
import altstack.recording.Outcome;
import altstack.recording.Signal;
import altstack.recording.Texts;
import altstack.recording.ThreadState;

/// Captions for the end of a process.
final class EndCaptions {
    private EndCaptions() {}

    static Caption of(Step step, Ended ended) {
        Outcome outcome = ended.outcome();
        String who = RecordedNames.isChildProcess(
                        step.process().threads().getFirst().info().name())
                ? "Child process " + step.process().id()
                : "The process";
        if (outcome.signal() instanceof Signal signal) {
            return new Caption(who + " is killed by " + signal + ".", whyKilled(step, signal))
                    .and(
                            ended.lastWords().isEmpty()
                                    ? ""
                                    : "The C library said: \"" + Texts.excerpt(ended.lastWords()) + "\".");
        }
        if (outcome.stopped() instanceof String why) {
            return outcome.stopSignal() != null
                    ? new Caption(
                            "The process is " + why + ".",
                            "Only SIGCONT from another process could wake it, so the run ends here.")
                    : new Caption(
                            "The run ends here.",
                            Character.toUpperCase(why.isEmpty() ? ' ' : why.charAt(0))
                                    + why.substring(Math.min(1, why.length())) + ".");
        }
        return new Caption(who + " exits with status " + outcome.exitCode() + ".", "");
    }

    private static String whyKilled(Step step, Signal signal) {
        Entry cause = step.cause();
        Event event = cause != null
                        && (step.isTraced() || cause.line() == step.entry().line())
                        && cause.thread() == step.entry().thread()
                ? cause.event()
                : null;
        Action action = step.process().action(signal);
        ThreadState state = step.thread().state();
        boolean fault = signal.equals(Signal.SEGV)
                && (event instanceof Overflowed || event instanceof Faulted || event instanceof Undelivered);
        if (event instanceof Undelivered failure && failure.signal().equals(Signal.SEGV)) {
            return "It had a handler for that, but a handler needs a stack. "
                    + (action.wantsAlternateStack() && state.stack().enabled()
                            ? "The alternate stack could not take its frame either."
                            : state.stack().enabled()
                                    ? "Without SA_ONSTACK, the kernel never tried the alternate one."
                                    : "No alternate stack was registered.");
        }
        if (event instanceof Undelivered failure && !action.catches()) {
            return "The frame of " + failure.signal()
                    + " had nowhere to go, so the kernel raised SIGSEGV, and that has no handler.";
        }
        if (event instanceof Overflowed && action.handler().equals(Action.DEFAULT) && !isOnFreedStack(step)) {
            return step.isTraced()
                    ? "It has no handler. To report an overflow,"
                            + " register a stack with sigaltstack and catch SIGSEGV with SA_ONSTACK."
                    : "The fault raised SIGSEGV at once. That signal has no handler,"
                            + " and its default action ends the process.";
        }
        if (fault && state.blocked().has(signal) && !isOnFreedStack(step)) {
            return whyBlocked(step);
        }
        if (fault && action.ignores()) {
            return "A real fault cannot be ignored: the instruction could never get any further.";
        }
        if (!signal.catchable()) {
            return "No handler can catch it, on any stack.";
        }
        if (step.thread().frames().stream().anyMatch(Slot::overwritten) && signal.equals(Signal.SEGV) && !fault) {
            return "It tried to return through a frame that had been overwritten.";
        }
        return byAction(step, action);
    }

    private static boolean isOnFreedStack(Step step) {
        return step.process()
                .regionAt(step.thread().state().sp())
                .filter(RegionView::isUnmapped)
                .isPresent();
    }

    private static String whyBlocked(Step step) {
        boolean own = step.thread().deliveries().stream()
                .anyMatch(live -> live.action().signal().equals(Signal.SEGV));
        String advice = step.isTraced() && step.thread().deliveries().isEmpty()
                ? " If a handler was left with longjmp, use sigsetjmp(env, 1) and siglongjmp, which restore the mask."
                : "";
        return "SIGSEGV was blocked" + (own ? ", as it is inside its own handler." : ".")
                + " A fault cannot wait, so the kernel ends the process." + advice;
    }

    private static String byAction(Step step, Action action) {
        if (action.signal().equals(Signal.SEGV) && isOnFreedStack(step)) {
            return "The thread was standing on " + step.place().name()
                    + " when that was freed, so its next use of the stack faulted.";
        }
        if (action.catches() && action.signal().equals(Signal.SEGV)) {
            return "It had a handler, but the handler had no stack left to run on.";
        }
        return step.isTraced() && step.process().actions().containsKey(action.signal()) && !action.catches()
                ? "The action for that signal had been put back to the default, which ends the whole process."
                : "It has no handler for that signal, and the default action ends the whole process.";
    }
}
