package altstack.replay;

import altstack.recording.Event.Delivered;
import altstack.recording.Frame;
import altstack.recording.Numbers;
import altstack.recording.Signal;
import altstack.recording.SignalSet;
import altstack.recording.StackFlags;
import altstack.recording.StackT;
import altstack.recording.ThreadState;
import java.util.List;

/// Captions for calls, returns and jumps.
final class FrameCaptions {
    private FrameCaptions() {}

    static Caption called(Step step, Frame frame) {
        Place place = step.place();
        long left = frame.range().base() - place.range().base();
        if (left < 0) {
            return new Caption(
                            frame.callName() + " runs " + Numbers.bytes(-left) + " past the end of " + place.name()
                                    + (step.isTraced() ? "." : ", and nothing stops it."),
                            step.process()
                                            .regionAt(frame.range().top())
                                            .filter(view -> view.region().neighbourBytes() >= -left)
                                            .isPresent()
                                    ? "There is no guard page here, so there is no fault and no error."
                                    : "Only touching that memory will fault.")
                    .and(damage(step));
        }
        if (frame.kind() == Frame.Kind.WITH_LOADER) {
            return new Caption(
                    "The first call of " + frame.bareName() + "() takes "
                            + Numbers.bytes(frame.range().size()) + ".",
                    "The dynamic loader has to find the function first, and saves the registers on this stack."
                            + " Linking with -Wl,-z,now has that done at the start.");
        }
        return new Caption(
                frame.callName() + " is called, and takes "
                        + Numbers.bytes(frame.range().size()) + ".",
                "SP moves down " + place.phrase() + ", which has " + Numbers.bytes(left) + " left.");
    }

    static String damage(Step step) {
        long damaged = step.process()
                .regionAt(step.thread().state().sp())
                .map(RegionView::damagedBytes)
                .orElse(0L);
        return damaged == 0 ? "" : Numbers.bytes(damaged) + " of the neighbour's data have been overwritten.";
    }

    static Caption returned(Step step, boolean fromHandler) {
        Slot left = step.threadBefore()
                .innermost(fromHandler ? Slot.Kind.KERNEL : Slot.Kind.CALL)
                .orElse(null);
        Delivered delivery = left == null ? null : left.delivery();
        if (left == null || delivery == null) {
            return new Caption(
                    (left == null
                                    ? "The function"
                                    : left.frame().kind() == Frame.Kind.WITH_LOADER
                                            ? left.frame().bareName() + "()"
                                            : left.title())
                            + " returns.",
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
                                : "")
                .and(stillBlocked(step, left));
    }

    private static String stillBlocked(Step step, List<Delivered> left) {
        return left.stream()
                .filter(each -> step.isTraced()
                        && step.thread()
                                .state()
                                .blocked()
                                .without(each.frame().mask())
                                .has(each.action().signal()))
                .findFirst()
                .map(each -> each.action().signal() + " is still blocked, because the jump did not restore the mask.")
                .orElse("");
    }
}
