package altstack.replay;

import altstack.recording.Action;
import altstack.recording.Event.Arrived;
import altstack.recording.Event.Delivered;
import altstack.recording.Event.HandlerStarted;
import altstack.recording.Event.Overflowed;
import altstack.recording.Event.Raised;
import altstack.recording.Event.Undelivered;
import altstack.recording.Frame;
import altstack.recording.KernelFrame;
import altstack.recording.Numbers;
import altstack.recording.Range;
import altstack.recording.Signal;
import altstack.recording.StackFlags;
import altstack.recording.ThreadState;
import java.util.List;

/// Captions for a signal on its way to a handler.
final class DeliveryCaptions {
    /// From this number up the kernel queues every instance of a signal. Below it, a second one merges with the
    /// first.
    private static final int FIRST_QUEUED_SIGNAL = 32;

    private DeliveryCaptions() {}

    static Caption raised(Step step, Raised raised) {
        Signal signal = raised.signal();
        ThreadState before = step.threadBefore().state();
        Action action = step.process().action(signal);
        if (before.blocked().has(signal)) {
            boolean own = step.thread().deliveries().stream()
                    .anyMatch(live -> live.action().signal().equals(signal));
            String why = own ? "A signal is blocked while its own handler runs." : "The thread has it blocked.";
            boolean merged = before.pending().has(signal) && signal.number() < FIRST_QUEUED_SIGNAL;
            return new Caption(
                    signal + " is raised, and has to wait.",
                    why
                            + (merged
                                    ? " It was pending already, and the two become one."
                                    : " It stays pending until it is unblocked."));
        }
        if (raised.frame() == null) {
            return new Caption(
                    signal + " is raised, and nothing happens.",
                    action.ignores()
                            ? "Its action is SIG_IGN, so the kernel drops it."
                            : "It has no handler, and by default the kernel drops this one.");
        }
        return new Caption(
                "raise() sends " + signal + " to this thread.",
                action.catches()
                        ? "The signal is now pending. The kernel will deliver it before raise() returns."
                        : "It has no handler, so the kernel takes the default action before raise() returns.");
    }

    static Caption delivered(Step step, Delivered delivery) {
        Caption caption = delivery.frame().switched() ? switched(step, delivery) : stayed(step, delivery);
        if (delivery.handler() == null) {
            return new Caption(
                    "The frame for " + delivery.action().signal() + " is pushed, but its handler must wait.",
                    "Another signal is due as well. The kernel pushes all the frames first,"
                            + " so the last one's handler runs first.");
        }
        Frame handler = delivery.handler();
        long over = step.place().range().base() - handler.range().base();
        if (step.place().alternate() && over > 0 && handler.range().size() > over) {
            caption = new Caption(
                    handler.function() + "() starts on " + step.place().name() + ", and at once runs "
                            + Numbers.bytes(over) + " past its end.",
                    "The kernel's frame took " + Numbers.bytes(delivery.frame().cost())
                            + ", and the handler's own takes "
                            + Numbers.grouped(handler.range().size()) + ".");
        }
        boolean disarms = delivery.frame().stack().flags().has(StackFlags.AUTODISARM)
                && delivery.frame().stack().enabled();
        return caption.and(disarms ? "SS_AUTODISARM has now unregistered the stack." : "")
                .and(InterruptionCaptions.ofTracedDelivery(step, delivery))
                .and(delivery.reset() ? "SA_RESETHAND has put the default action back." : "")
                .and(
                        step.isTraced() && handler.range().size() == 0 && delivery.peak() == null
                                ? "This handler's own frames were not watched."
                                : "");
    }

    private static Caption switched(Step step, Delivered delivery) {
        Signal signal = delivery.action().signal();
        KernelFrame frame = delivery.frame();
        String name = step.process().nameOf(frame.stack());
        boolean onLive = step.before().threads().stream()
                .flatMap(thread -> thread.frames().stream())
                .anyMatch(slot -> slot.range().overlaps(frame.range()));
        if (onLive) {
            boolean own = step.threadBefore().frames().stream()
                    .anyMatch(slot -> slot.range().overlaps(frame.range()));
            String why = !own
                    ? "Another thread is using the same memory, and the kernel cannot know."
                    : frame.stack().flags().has(StackFlags.AUTODISARM)
                            ? "With SS_AUTODISARM the kernel always takes the stack to be free."
                            : "SP had run off the bottom, so the kernel took the stack to be free.";
            return new Caption(
                    signal + " starts at the top of " + name + " again, over a live frame.",
                    why + " The earlier handler can no longer return safely.");
        }
        if (step.cause() != null && step.cause().event() instanceof Overflowed) {
            return new Caption(
                    "The stack is full, yet the " + signal + " handler runs, on " + name + ".",
                    "This is what sigaltstack is for. The kernel's " + Numbers.grouped(frame.cost())
                            + "-byte frame needs no room on the stack that overflowed.");
        }
        return new Caption(
                signal + " arrives, and SP jumps to alternate stack " + name + ".",
                "It asked with SA_ONSTACK. The kernel saved the thread's state in a " + Numbers.grouped(frame.cost())
                        + "-byte frame at the top, then started "
                        + delivery.action().handler() + "().");
    }

    private static Caption stayed(Step step, Delivered delivery) {
        Signal signal = delivery.action().signal();
        KernelFrame frame = delivery.frame();
        String pushed = "skipped the " + frame.redZone() + "-byte red zone and pushed a "
                + Numbers.grouped(frame.range().size()) + "-byte frame";
        if (step.place().alternate()) {
            String detail = "The thread was already on it, so the kernel " + pushed + " below the old one.";
            List<Slot> above = step.threadBefore().frames();
            boolean stacked = !above.isEmpty() && above.getLast().kind() == Slot.Kind.KERNEL;
            String below = stacked
                    ? " goes below the waiting frame, and runs first, on "
                    : " nests below the running handler, on ";
            return new Caption(
                    delivery.action().wantsAlternateStack()
                            ? signal + below + step.place().name() + "."
                            : signal + " did not ask for the alternate stack, yet it runs there.",
                    detail);
        }
        boolean registered = frame.stack().enabled();
        if (delivery.action().wantsAlternateStack() && !registered) {
            return new Caption(
                    signal + " asked for an alternate stack, but runs on the main one.",
                    "This thread has none registered, and that is no error. The kernel " + pushed + " where SP was.");
        }
        if (delivery.action().wantsAlternateStack()) {
            return new Caption(
                    signal + " asked for the alternate stack, but runs on the main one.",
                    "The registered range reaches over the main stack, so SP seemed to be on it already. The kernel "
                            + pushed + " where SP was.");
        }
        return new Caption(
                signal + " arrives, and its handler runs on the main stack.",
                registered
                        ? step.process().nameOf(frame.stack())
                                + " is registered, but this handler did not ask for it with SA_ONSTACK. The kernel "
                                + pushed + " where SP was."
                        : "The kernel " + pushed + " that saves the thread's state. Then it started "
                                + delivery.action().handler() + "().");
    }

    static Caption handlerStarted(HandlerStarted start) {
        return new Caption(
                "Only now does " + start.handler().function() + "() start.",
                "Its frame was pushed first, and has waited underneath while the later signal was handled.");
    }

    static Caption undelivered(Step step, Undelivered failure) {
        Range wanted = failure.wanted();
        String needs = "The kernel needs " + Numbers.bytes(wanted.size()) + " for it";
        RegionView region = step.process().regionAt(wanted.top()).orElse(null);
        Place place = step.process().placeOf(wanted.top()).orElse(null);
        String why;
        if (region != null && region.freed()) {
            why = "The registered stack, " + region.region().name() + ", has been freed, so writing the frame faults.";
        } else if (place == null) {
            why = "The frame would go to " + Numbers.hex(wanted.base()) + ", where there is no writable memory.";
        } else {
            long room = Math.max(0, wanted.top() - place.range().base());
            why = room >= wanted.size()
                    ? needs + ", and that memory cannot be written."
                    : needs + ", and " + place.phrase() + " has " + (room == 0 ? "none" : Numbers.grouped(room))
                            + " left.";
        }
        return new Caption("There is no room for the frame of " + failure.signal() + ".", why)
                .and(
                        failure.signal().equals(Signal.SEGV)
                                ? "The handler cannot start."
                                : "The signal is lost, and the kernel raises SIGSEGV instead.");
    }

    static Caption arrived(Step step, Arrived arrival) {
        Signal signal = arrival.signal();
        String sender = arrival.info().pid() == 0
                ? "The kernel sent it."
                : arrival.info().pid() == step.process().id()
                        ? "The process sent it to itself"
                                + (signal.name().equals("SIGABRT") ? ", as abort() and a failed assert() do." : ".")
                        : "It comes from process " + arrival.info().pid() + ".";
        return step.process().action(signal).ignores()
                ? new Caption(signal + " arrives, and is ignored.", sender)
                : new Caption(
                        signal + " arrives, and has no handler.",
                        sender + " By default, " + SetupCaptions.byDefault(signal) + ".");
    }
}
