package altstack.replay;

import altstack.recording.Action;
import altstack.recording.Event.ActionCall;
import altstack.recording.Event.Freed;
import altstack.recording.Event.MaskCall;
import altstack.recording.Numbers;
import altstack.recording.Region;
import altstack.recording.Signal;
import altstack.recording.SignalSet;
import java.util.List;

/// Captions for regions, actions and masks.
final class SetupCaptions {
    private SetupCaptions() {}

    static Caption allocated(Region region) {
        String what =
                "Region " + region.name() + " is " + Numbers.size(region.range().size());
        String notRegistered = " The kernel does not yet know that it is meant as a stack.";
        return switch (region.kind()) {
            case GUARDED -> new Caption(what + " of fresh memory.", "A guard page lies below it." + notRegistered);
            case UNGUARDED ->
                new Caption(what + " with no guard page.", "Other data lies right below it." + notRegistered);
            case MALLOC ->
                new Caption(
                        what + " from malloc().",
                        "It has no guard page: other heap data lies right below it." + notRegistered);
        };
    }

    static Caption freed(Step step, Freed freed) {
        Region region = freed.region();
        if (freed.returned() != null) {
            return new Caption(
                    freed.returned() + "() has returned, and " + region.name() + " was one of its local variables.",
                    "The memory is still registered, but it now belongs to whichever functions run next.");
        }
        boolean registered = step.process().threads().stream()
                .map(thread -> thread.state().stack())
                .anyMatch(stack -> stack.enabled() && region.range().contains(stack.sp()));
        if (registered) {
            return new Caption(
                    region.name() + " is freed, yet it is still the registered stack.",
                    "The kernel keeps only an address and a size. Freeing the memory does not tell it.");
        }
        return new Caption("Region " + region.name() + " is freed.", "No thread has it registered, so this is safe.");
    }

    static Caption action(Step step, ActionCall call) {
        Action action = call.requested();
        Signal signal = action.signal();
        if (call.errno() != null) {
            return new Caption(
                    "sigaction fails with " + call.errno() + ".",
                    signal.catchable()
                            ? "The action of " + signal + " stays as it was."
                            : signal + " can never be caught, ignored or blocked.");
        }
        if (!action.catches()) {
            return action.ignores()
                    ? new Caption(
                            signal + " will be ignored.",
                            "The kernel drops it without running any handler."
                                    + (signal.equals(Signal.SEGV)
                                            ? " That holds only for one that is sent, and not for a real fault."
                                            : ""))
                    : new Caption(signal + " has its default action.", "If it arrives, " + byDefault(signal) + ".");
        }
        String headline = signal + " now has a handler, " + action.handler() + "().";
        if (!action.wantsAlternateStack()) {
            return new Caption(headline, "It has no SA_ONSTACK, so it does not ask for an alternate stack.");
        }
        return new Caption(
                headline,
                step.thread().state().stack().enabled()
                        ? "SA_ONSTACK asks the kernel to run it on the alternate stack."
                        : "SA_ONSTACK asks for the alternate stack, but this thread has none registered yet.");
    }

    static String byDefault(Signal signal) {
        return switch (signal.byDefault()) {
            case END -> "the process ends";
            case STOP -> "the process stops";
            case IGNORE -> "nothing happens";
        };
    }

    static Caption mask(Step step, MaskCall call) {
        SignalSet signals =
                call.block() ? call.signals().without(SignalSet.of(List.of(Signal.KILL, Signal.STOP))) : call.signals();
        int count = signals.signals().size();
        String subject = (count > 3 ? count + " signals" : signals.names(" and ")) + (count == 1 ? " is " : " are ");
        if (signals.isEmpty()) {
            return new Caption(
                    "The mask stays as it was.",
                    "SIGKILL and SIGSTOP can never be blocked, and the kernel leaves them out silently.");
        }
        if (call.block()) {
            return new Caption(
                    subject + "now blocked.",
                    "A blocked signal is not lost. It stays pending until the thread unblocks it.");
        }
        SignalSet released = step.threadBefore()
                .state()
                .pending()
                .without(step.thread().state().blocked());
        Caption caption = new Caption(
                subject + "no longer blocked.",
                released.isEmpty()
                        ? "Nothing was pending, so nothing arrives."
                        : released.names(" and ") + " had been waiting, so the kernel acts before the call returns.");
        boolean jumping = call.frame() != null && call.frame().function().equals("siglongjmp");
        return caption.and(jumping ? "The call is siglongjmp(), which restores the mask before it jumps." : "");
    }
}
