package altstack.replay;

import altstack.recording.Event.Delivered;
import altstack.recording.Event.Faulted;
import altstack.recording.Frame;
import altstack.recording.Numbers;
import altstack.recording.Signal;
import altstack.recording.SignalSet;
import altstack.recording.StackFlags;
import altstack.recording.StackT;
import altstack.recording.ThreadState;
import java.util.List;

/// Captions for frames coming and going.
final class FrameCaptions {
    private FrameCaptions() {}

    static Caption called(Step step, Frame frame) {
        Place place = step.place();
        long left = frame.range().base() - place.range().base();
        if (left < 0) {
            return new Caption(
                            frame.function() + "() runs " + Numbers.bytes(-left) + " past the end of " + place.name()
                                    + (step.isTraced() ? "." : ", and nothing stops it."),
                            step.process()
                                            .regionAt(frame.range().top())
                                            .filter(view -> view.region().neighbourBytes() >= -left)
                                            .isPresent()
                                    ? "There is no guard page here, so there is no fault and no error."
                                    : "Only touching that memory will fault.")
                    .and(damage(step));
        }
        return new Caption(
                frame.function() + "() is called, and takes "
                        + Numbers.bytes(frame.range().size()) + ".",
                "SP moves down " + place.phrase() + ", which has " + Numbers.bytes(left) + " left.");
    }

    private static String damage(Step step) {
        long damaged = step.process()
                .regionAt(step.thread().state().sp())
                .map(RegionView::damagedBytes)
                .orElse(0L);
        return damaged == 0 ? "" : Numbers.bytes(damaged) + " of the neighbour's data have been overwritten.";
    }

    static Caption overflowed(Step step, Frame frame) {
        Place place = step.place();
        if (step.process()
                .regionAt(frame.range().top())
                .filter(RegionView::freed)
                .isPresent()) {
            return new Caption(
                    "The thread touches its stack, and the stack is gone.",
                    place.name() + " was freed while the handler stood on it."
                            + " The CPU faults, and the kernel raises SIGSEGV.");
        }
        String culprit = frame.count() > 1
                ? frame.function() + "() has called itself " + Numbers.grouped(frame.count()) + " times"
                : frame.function() + "() needs more room than is left";
        culprit += frame.source() == null ? "" : " (" + frame.source() + ")";
        String name = place.phrase();
        return new Caption(
                        Character.toUpperCase(name.charAt(0)) + name.substring(1) + " overflows.",
                        culprit + ", and SP reaches the guard page. The CPU faults, and the kernel raises SIGSEGV.")
                .and(damage(step));
    }

    static Caption faulted(Step step, Faulted fault) {
        if (!step.isTraced()) {
            return new Caption(
                    "The thread writes through a NULL pointer.",
                    "Nothing is mapped at address 0. The CPU faults, and the kernel raises SIGSEGV.");
        }
        String why = switch (fault.signal().name()) {
            case "SIGFPE" -> "The CPU cannot do that arithmetic, such as a division by zero.";
            case "SIGILL" -> "The CPU does not know the instruction.";
            case "SIGTRAP" -> "It has reached a breakpoint instruction.";
            default ->
                "It used address " + Numbers.hex(fault.address())
                        + (fault.address() >= 0 && fault.address() < 4096 ? ", as a NULL pointer gives" : "")
                        + ", which it may not.";
        };
        return new Caption(
                "The thread faults"
                        + step.thread()
                                .whereabouts()
                                .map(place -> " in " + place)
                                .orElse("") + ".",
                why + " The kernel raises " + fault.signal() + ".");
    }

    static Caption returned(Step step, boolean fromHandler) {
        Slot left = step.threadBefore()
                .innermost(fromHandler ? Slot.Kind.KERNEL : Slot.Kind.CALL)
                .orElse(null);
        Delivered delivery = left == null ? null : left.delivery();
        if (left == null || delivery == null) {
            return new Caption(
                    (left == null ? "The function" : left.title()) + " returns.",
                    "SP moves back up, and the frame's memory is free to be used again.");
        }
        String handler = delivery.action().handler() + "()";
        ThreadState now = step.thread().state();
        if (left.overwritten()) {
            return new Caption(
                    handler + " returns through a frame that is no longer its own.",
                    "The kernel restores whatever registers it finds there, so SP goes to "
                            + step.process().locate(now.sp()) + ".");
        }
        StackT inside = step.threadBefore().state().stack();
        if (inside.enabled() && !inside.sameAs(now.stack())) {
            return new Caption(
                    handler + " returns, and its sigaltstack call is undone.",
                    "The frame saved the registration in uc_stack, and rt_sigreturn puts that back: "
                            + step.process().describe(now.stack()) + ".");
        }
        if (!inside.enabled() && now.stack().enabled()) {
            return new Caption(
                    handler + " returns, and " + step.process().nameOf(now.stack()) + " is registered again.",
                    "rt_sigreturn restores the registration from the frame's uc_stack,"
                            + " along with the registers and the mask.");
        }
        SignalSet released = now.pending().without(now.blocked());
        boolean refaults = step.thread().frames().stream()
                        .reduce((outer, inner) -> inner)
                        .filter(slot -> slot.kind() == Slot.Kind.PASSING)
                        .isPresent()
                && released.isEmpty()
                && delivery.action().signal().equals(Signal.SEGV);
        if (refaults) {
            return new Caption(
                    handler + " returns, to the very instruction that faulted.",
                    "Nothing has been mended, so the CPU tries it again and it faults again.");
        }
        return new Caption(
                        handler + " returns, and SP "
                                + (delivery.frame().switched() ? "jumps back to " : "moves back up ")
                                + step.place().phrase() + ".",
                        "rt_sigreturn restores the registers and the mask from the kernel's frame.")
                .and(
                        released.isEmpty()
                                ? "The interrupted code goes on as if nothing had happened."
                                : "That unblocks " + released.names(" and ") + ", which was pending.");
    }

    static Caption jumped(Step step) {
        List<Delivered> inside = step.threadBefore().deliveries();
        List<Delivered> left = inside.subList(
                Math.min(inside.size(), step.thread().deliveries().size()), inside.size());
        String headline = (step.isTraced() ? "The thread leaves " : "siglongjmp() leaves ")
                + (left.isEmpty() ? "every call" : left.size() == 1 ? "the handler" : left.size() + " handlers")
                + " without returning.";
        if (!step.thread().state().stack().enabled()
                && left.stream().anyMatch(each -> each.frame().stack().flags().has(StackFlags.AUTODISARM))) {
            return new Caption(
                    headline, "Only a return registers an SS_AUTODISARM stack again, so the thread now has none.");
        }
        return new Caption(
                        headline,
                        (step.isTraced()
                                        ? "It jumped, as siglongjmp() does, and SP is on "
                                        : "SP goes straight to where sigsetjmp() saved it, on ")
                                + step.place().phrase() + ". The frames are simply abandoned.")
                .and(
                        left.stream().anyMatch(each -> each.frame().switched())
                                        && !step.place().alternate()
                                ? "SS_ONSTACK clears, because SP has left."
                                : "");
    }
}
