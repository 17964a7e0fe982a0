package altstack.tracer;

import altstack.linux.Amd64;
import altstack.linux.Placement;
import altstack.linux.ProcFiles;
import altstack.linux.Registers;
import altstack.linux.SignalFrames;
import altstack.recording.Action;
import altstack.recording.ActionFlags;
import altstack.recording.Bytes;
import altstack.recording.Calls;
import altstack.recording.Event.Arrived;
import altstack.recording.Event.Delivered;
import altstack.recording.Event.Undelivered;
import altstack.recording.Frame;
import altstack.recording.KernelFrame;
import altstack.recording.Range;
import altstack.recording.Signal;
import altstack.recording.SignalSet;
import altstack.recording.StackFlags;
import altstack.recording.StackT;
import altstack.recording.ThreadState;
import altstack.tracer.symbols.Site;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/// A signal on its way through the tracer, from its arrival to its handler's first instruction.
final class Signals {
    /// The first deliveries to each handler keep their registers and bytes. A flood would be mostly those.
    private static final int DETAILED_DELIVERIES = 100;

    /// A delivery that the kernel has been told to go ahead with.
    record Attempt(
            Action action, ThreadState state, @Nullable Calls calls) {}

    private final Log log;
    private final Handlers handlers;
    private final int fpBytes;
    private final Map<String, Integer> deliveries = new HashMap<>();

    Signals(Log log, Handlers handlers, int fpBytes) {
        this.log = log;
        this.handlers = handlers;
        this.fpBytes = fpBytes;
    }

    /// Records a signal that is about to be let through. If it has a handler, the task gets an attempt.
    void arrive(Task task, Signal signal, KernelFrame.Info info, Registers registers) {
        Attempt failed = task.attempt;
        boolean replaces =
                failed != null && signal.equals(Signal.SEGV) && failed.state().sp() == registers.sp();
        task.attempt = null;
        task.space.lastActive = task;
        if (failed != null && replaces) {
            undelivered(task, failed);
        } else if (signal.equals(Signal.SEGV) && info.code().equals("SI_KERNEL") && retracted(task, registers)) {
            replaces = true;
        } else {
            handlers.noticeJump(task, registers);
        }
        Action action = task.space.action(signal);
        // If a fault's signal was blocked, or SIGSEGV itself had no room, the kernel has already dropped the handler.
        boolean fatal = (replaces || (info.fault() && task.state.blocked().has(signal))) && !isCaught(task, signal);
        if (info.fault() && !replaces) {
            fault(task, signal, info, registers, fatal);
        } else if (!action.catches() && !replaces) {
            log.add(task, new Arrived(signal, info), registers);
        }
        if (action.catches() && !fatal) {
            if (action.wantsAlternateStack()) {
                LocalStacks.check(log, task, registers);
            }
            Calls calls = log.calls(task, registers);
            ThreadState state = new ThreadState(
                    registers.sp(), task.stack.seenFrom(registers.sp()), task.state.blocked(), SignalSet.NONE, false);
            Attempt attempt = new Attempt(action, state, calls);
            task.attempt = repeated(task, attempt, info, registers) ? null : attempt;
        } else if (fatal || info.fault() || (!action.ignores() && signal.byDefault() == Signal.Default.END)) {
            handlers.lastLook(task, registers, true);
        }
    }

    /// In a flood, the stop at the handler's first instruction is a third of the cost, and tells nothing
    /// new: a frame at the top of the same stack lies where the last one did. So the frame is put together
    /// from that one and from this stop, and marked as inferred. The next stop confirms or retracts it.
    private boolean repeated(Task task, Attempt attempt, KernelFrame.Info info, Registers registers) {
        Action action = attempt.action();
        Delivered last = task.routine;
        boolean same = last != null
                && last.action().equals(action)
                && last.frame().stack().equals(task.stack)
                && task.handlings.isEmpty()
                && task.space.regions.containsKey(task.stack.sp())
                && !task.stack.holds(registers.sp() - Amd64.RED_ZONE);
        if (last == null || !same) {
            return false;
        }
        KernelFrame old = last.frame();
        SignalSet mask = log.look(task, registers.sp()).blocked();
        KernelFrame frame = new KernelFrame(
                old.range(),
                0,
                old.parts(),
                old.returnsTo(),
                old.info() == null ? null : info,
                List.of(),
                registers.sp(),
                task.nameOf(registers.ip()),
                mask,
                old.stack(),
                Bytes.NONE);
        SignalSet blocked = mask.with(action.mask())
                .with(action.flags().has(ActionFlags.NODEFER) ? SignalSet.NONE : SignalSet.NONE.with(action.signal()));
        long sp = old.range().base();
        enter(
                        task,
                        attempt,
                        new Delivered(action, frame, last.handler(), false, null),
                        new ThreadState(sp, task.stack.seenFrom(sp), blocked, SignalSet.NONE, true),
                        task.routineLine,
                        DETAILED_DELIVERIES,
                        registers)
                .inferred = true;
        return true;
    }

    private boolean retracted(Task task, Registers registers) {
        Handling handling = task.handlings.peek();
        if (handling == null || !handling.inferred || handling.frame.savedSp() != registers.sp()) {
            return false;
        }
        task.handlings.pop();
        task.routine = null;
        log.amend(
                handling.entry,
                event -> event instanceof Delivered lost
                        ? new Undelivered(lost.action().signal(), lost.frame().range())
                        : event,
                OptionalLong.of(registers.sp()));
        return true;
    }

    private static boolean isCaught(Task task, Signal signal) {
        String caught = ProcFiles.field(task.tid, "status", "SigCgt:");
        return !caught.isEmpty() && new SignalSet(Long.parseUnsignedLong(caught, 16)).has(signal);
    }

    private void fault(Task task, Signal signal, KernelFrame.Info info, Registers registers, boolean wasBlocked) {
        long sp = registers.sp();
        handlers.stopShowingCalls(task, sp);
        Calls calls = log.describe(task, sp, log.backtrace(task, registers));
        ThreadState seen = log.look(task, sp);
        ThreadState state = wasBlocked
                ? new ThreadState(sp, seen.stack(), seen.blocked().with(signal), seen.pending(), false)
                : seen;
        log.add(task, Faults.eventFor(task, signal, info, registers, calls), state, List.of(), calls);
    }

    /// The thread is at the first instruction of the handler, with SP exactly at the kernel's frame.
    void delivered(Task task, Attempt attempt, Registers registers) {
        Action action = attempt.action();
        int earlier = deliveries.merge(action.handler(), 1, Integer::sum) - 1;
        KernelFrame frame = SignalFrames.decode(
                        task.memory, registers.sp(), action, task::nameOf, earlier < DETAILED_DELIVERIES)
                .orElse(null);
        if (frame == null) {
            task.recorded = null;
            return;
        }
        task.register(frame.stack().flags().has(StackFlags.AUTODISARM) ? StackT.DISABLED : frame.stack());
        boolean reset = action.flags().has(ActionFlags.RESETHAND);
        if (reset) {
            task.space.actions.remove(action.signal());
        }
        Site site = task.site(registers.ip());
        Delivered delivery = new Delivered(
                action,
                frame,
                new Frame(action.handler(), new Range(registers.sp(), 0), 1, site.source()),
                reset,
                null);
        enter(task, attempt, delivery, log.look(task, registers.sp()), site.line(), earlier, registers);
        if (earlier >= DETAILED_DELIVERIES && frame.switched() && !reset && task.stack.enabled()) {
            task.routine = delivery;
            task.routineLine = site.line();
        }
    }

    private Handling enter(
            Task task,
            Attempt attempt,
            Delivered delivery,
            ThreadState state,
            int line,
            int earlier,
            Registers registers) {
        int interruptedLine = task.line;
        task.line = line > 0 ? line : task.line;
        int entry = log.add(task, delivery, state, List.of(), attempt.calls());
        Handling handling =
                new Handling(delivery.frame(), delivery.action().handler(), entry, interruptedLine, task.recorded);
        handlers.entered(task, handling, earlier, registers);
        return handling;
    }

    /// The kernel answered an attempt with SIGSEGV, or with death if the attempt was for SIGSEGV itself.
    void undelivered(Task task, Attempt attempt) {
        ThreadState state = attempt.state();
        Placement placement = Placement.of(state.stack(), state.sp(), attempt.action(), fpBytes);
        boolean sane = placement.frame() >= 0 && placement.began() < 1L << 56;
        Range wanted = sane ? Range.between(placement.frame(), placement.began()) : new Range(0, 0);
        log.add(task, new Undelivered(attempt.action().signal(), wanted), state, List.of(), attempt.calls());
    }
}
