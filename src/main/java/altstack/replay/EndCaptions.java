package altstack.replay;

import altstack.recording.Action;
import altstack.recording.Entry;
import altstack.recording.Event;
import altstack.recording.Event.Ended;
import altstack.recording.Event.Faulted;
import altstack.recording.Event.Overflowed;
import altstack.recording.Event.Raised;
import altstack.recording.Event.Undelivered;
import altstack.recording.Outcome;
import altstack.recording.Signal;
import altstack.recording.StackT;
import altstack.recording.Texts;

/// Captions for the end of a process.
final class EndCaptions {
    private EndCaptions() {}

    static Caption of(Step step, Ended ended) {
        Outcome outcome = ended.outcome();
        String who = step.process().child() ? "Child process " + step.process().id() : "The process";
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
                    : new Caption("The run ends here.", Phrases.capitalised(why) + ".");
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
        if (!signal.catchable()) {
            return "No handler can catch it, on any stack.";
        } else if (event instanceof Undelivered failure && signal.equals(Signal.SEGV)) {
            return afterFailedDelivery(step, failure, action);
        } else if (signal.equals(Signal.SEGV) && isOnUnmappedStack(step)) {
            return "The thread was standing on " + step.place().name()
                    + " when that was freed, so its next use of the stack faulted.";
        } else if (event instanceof Overflowed
                && !step.isTraced()
                && action.handler().equals(Action.DEFAULT)) {
            return "The fault raised SIGSEGV at once. That signal has no handler,"
                    + " and its default action ends the process.";
        } else if (event instanceof Overflowed
                || (event instanceof Faulted fault && fault.signal().equals(signal))) {
            return afterFault(step, action);
        } else if (!step.isTraced() && signal.equals(Signal.SEGV) && !(event instanceof Raised)) {
            // The lab sees no fault that leaves it no stack to report from.
            if (step.thread().frames().stream().anyMatch(Slot::overwritten)) {
                return "It tried to return through a frame that had been overwritten.";
            } else if (action.catches()) {
                return "It had a handler, but the handler had no stack left to run on.";
            }
        }
        return byDefaultAction(step, action);
    }

    private static String afterFailedDelivery(Step step, Undelivered failure, Action segv) {
        StackT stack = step.thread().state().stack();
        if (failure.signal().equals(Signal.SEGV)) {
            boolean tried = segv.wantsAlternateStack()
                    || stack.holds(step.thread().state().sp());
            return "It had a handler for that, but a handler needs a stack. "
                    + (!stack.enabled()
                            ? "No alternate stack was registered at that moment"
                                    + (step.process().threads().size() > 1 ? " in this thread." : ".")
                            : tried
                                    ? "The alternate stack could not take its frame."
                                    : "Without SA_ONSTACK, the kernel never tried the alternate one.");
        }
        return segv.handler().equals(Action.DEFAULT)
                ? "The frame of " + failure.signal()
                        + " had nowhere to go, so the kernel raised SIGSEGV, and that has no handler."
                : afterFault(step, segv);
    }

    private static String afterFault(Step step, Action action) {
        Signal signal = action.signal();
        if (step.thread().state().blocked().has(signal)) {
            return signal + " was blocked"
                    + (step.thread().isBlockedByOwnHandler(signal) ? ", as it is inside its own handler." : ".")
                    + " A fault cannot wait, so the kernel ends the process.";
        } else if (action.ignores()) {
            return "A real fault cannot be ignored: the instruction could never get any further.";
        }
        return action.catches() && !step.isTraced()
                ? "It had a handler, but the handler had no stack left to run on."
                : byDefaultAction(step, action);
    }

    private static boolean isOnUnmappedStack(Step step) {
        return step.process()
                .regionAt(step.thread().state().sp())
                .filter(RegionView::unmapped)
                .isPresent();
    }

    /// Empty if the action is another, because the recording then does not show why the signal killed.
    private static String byDefaultAction(Step step, Action action) {
        if (!action.handler().equals(Action.DEFAULT)) {
            return "";
        }
        // The tracer records a default action only where it replaces another.
        return step.isTraced() && step.process().actions().containsKey(action.signal())
                ? "The action for that signal had been put back to the default, which ends the whole process."
                : "It has no handler for that signal, and the default action ends the whole process.";
    }
}
