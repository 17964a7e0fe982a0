package altstack.tracer;

import altstack.linux.Amd64;
import altstack.linux.Registers;
import altstack.linux.SignalFrames;
import altstack.recording.Bytes;
import altstack.recording.Calls;
import altstack.recording.Event.Delivered;
import altstack.recording.Event.Jumped;
import altstack.recording.Event.Peak;
import altstack.recording.Event.Returned;
import altstack.recording.Region;
import altstack.recording.SignalSet;
import altstack.recording.StackFlags;
import altstack.recording.StackT;
import altstack.recording.ThreadState;
import altstack.recording.Wear;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Predicate;

/// The handlers that threads are in: how each is left, and what it did to its stack.
final class Handlers {
    /// How far below its frame a handler may be before it counts as having gone to another stack.
    private static final long FURTHEST = 16 << 20;

    /// The lowest bytes of a region. A handler that writes there has as good as run off it.
    private static final int BOTTOM = 64;

    private static final int WATCHED_NEIGHBOUR = 64 << 10;
    private static final int GLANCED_NEIGHBOUR = 1 << 10;
    private static final int LARGEST_HOLE = 512;

    private final Log log;
    private final Stepping stepping;
    private final boolean judgesByHandlersSp;

    Handlers(Log log, Stepping stepping, boolean judgesByHandlersSp) {
        this.judgesByHandlersSp = judgesByHandlersSp;
        this.log = log;
        this.stepping = stepping;
    }

    /// @param earlier how many deliveries this handler has had before
    void entered(Task task, Handling handling, int earlier, Registers registers) {
        Handling outer = task.handlings.peek();
        handling.region = handling.frame.switched()
                ? task.space.regions.get(handling.frame.stack().sp())
                : outer == null ? null : outer.region;
        task.handlings.push(handling);
        task.recorded = null;
        stepping.begin(handling, earlier, registers);
        Region region = handling.region;
        if (region != null && region.neighbourBytes() > 0) {
            int below =
                    (int) Math.min(region.neighbourBytes(), handling.stepping ? WATCHED_NEIGHBOUR : GLANCED_NEIGHBOUR);
            handling.edge = task.memory.read(region.range().base() - below, below + BOTTOM);
        }
    }

    /// At `rt_sigreturn`, SP is just above the return address of the frame that is being left.
    void returned(Task task, Registers registers) {
        long frame = SignalFrames.around(registers.sp());
        ThreadState restored = SignalFrames.restored(task.memory, registers.sp(), SignalSet.NONE)
                .orElse(null);
        if (restored == null) {
            return;
        }
        boolean known = task.handlings.stream().anyMatch(handling -> handling.address() == frame);
        if (!known && task.handlings.peek() instanceof Handling guess && guess.inferred) {
            // The frame has grown, as it does once a thread first uses AMX. The next one will be measured.
            task.routine = null;
            known = true;
        } else if (known && task.handlings.element().address() != frame) {
            jump(task, registers, handling -> handling.address() == frame);
        }
        StackT before = task.stack;
        // With nothing blocked, whatever is pending is delivered at once and is the next event anyway.
        boolean worthAsking =
                !restored.blocked().isEmpty() || !task.state.pending().isEmpty() || task.stepped() != null;
        SignalSet pending = worthAsking ? log.look(task, registers.sp()).pending() : SignalSet.NONE;
        // Putting uc_stack back can fail with EPERM like any other change, and the kernel swallows that.
        if (!before.seenFrom(judgesByHandlersSp ? registers.sp() : restored.sp())
                .flags()
                .has(StackFlags.ONSTACK)) {
            task.register(restored.stack());
        }
        ThreadState state =
                new ThreadState(restored.sp(), task.stack.seenFrom(restored.sp()), restored.blocked(), pending, false);
        if (known) {
            Handling left = task.handlings.pop();
            List<Wear> wear = finish(task, left, true);
            task.line = left.interruptedLine;
            task.recorded = left.interrupted;
            log.add(task, new Returned(true), state, wear, null);
            stepping.resume(task, restored.sp());
        } else if (task.handlings.isEmpty() && !before.equals(task.stack)) {
            // A coroutine library has come back to a handler that it had switched away from.
            task.recorded = null;
            log.add(task, new Returned(true), state, List.of(), null);
        }
    }

    /// No system call marks a `siglongjmp`. It shows only in where the stack pointer is at the next stop.
    void noticeJump(Task task, Registers registers) {
        Handling innermost = task.handlings.peek();
        if (innermost == null) {
            return;
        }
        long sp = registers.sp();
        if (innermost.stepping || isInside(task, innermost, registers)) {
            innermost.lowest = Math.min(innermost.lowest, sp);
        } else {
            jump(task, registers, handling -> !handling.equals(innermost) && holds(task, handling, sp));
        }
    }

    /// Coroutines' stacks have no known extent and lie side by side, so on those only unwinding can tell.
    private boolean isInside(Task task, Handling handling, Registers registers) {
        return holds(task, handling, registers.sp())
                && (handling.region != null
                        || task.home.contains(handling.address())
                        || log.backtrace(task, registers).top() >= handling.address());
    }

    /// Whether a stack pointer could belong to that handler, or to one that it has called.
    static boolean holds(Task task, Handling handling, long sp) {
        if (sp > handling.address() + Long.BYTES || sp < handling.address() - FURTHEST) {
            return false;
        }
        Region region = handling.region;
        return region == null || sp > region.range().base() || !task.home.contains(sp);
    }

    void jump(Task task, Registers registers, Predicate<Handling> stays) {
        List<Wear> wear = new ArrayList<>();
        while (!task.handlings.isEmpty() && !stays.test(task.handlings.element())) {
            wear.addAll(finish(task, task.handlings.pop(), true));
        }
        task.handlings.forEach(handling -> handling.stepping = false);
        Calls calls = log.describe(task, registers.sp(), log.backtrace(task, registers));
        log.add(task, new Jumped(task.handlings.size()), log.look(task, registers.sp()), wear, calls);
    }

    /// From here on, the thread's frames come from unwinding.
    void stopShowingCalls(Task task, long sp) {
        Handling stepped = task.stepped();
        if (stepped != null) {
            Stepping.settle(log, stepped, sp);
            stepped.calls.forEach(call -> call.shown = false);
        }
    }

    /// The process is about to end, and its memory can still be read.
    void lastLook(Task task, Registers registers, boolean ranToEnd) {
        task.space.lastActive = task;
        task.parting =
                new Task.Parting(log.calls(task, registers), log.look(task, registers.sp()), conclude(task, ranToEnd));
    }

    /// Closes the books on every handler that the thread is in.
    List<Wear> conclude(Task task, boolean ranToEnd) {
        List<Wear> wear = new ArrayList<>();
        task.handlings.forEach(handling -> wear.addAll(finish(task, handling, ranToEnd)));
        return wear;
    }

    private List<Wear> finish(Task task, Handling handling, boolean ranToEnd) {
        if (handling.finished) {
            return List.of();
        }
        handling.finished = true;
        Stepping.settle(log, handling, handling.growingLowest);
        long damaged = damage(task, handling);
        boolean exact = handling.stepping && ranToEnd;
        if (handling.entry >= 0 && (handling.everStepped || handling.lowest < handling.address())) {
            log.amend(
                    handling.entry,
                    event -> event instanceof Delivered old
                            ? new Delivered(
                                    old.action(),
                                    old.frame(),
                                    old.handler(),
                                    old.reset(),
                                    new Peak(handling.lowest, exact))
                            : event,
                    OptionalLong.empty());
        }
        Region region = handling.region;
        return region == null || handling.lowest == handling.address()
                ? List.of()
                : List.of(new Wear(region.range().base(), handling.lowest, damaged, Bytes.NONE));
    }

    /// Bytes below the base count only where the stack is known to have reached, because a handler may
    /// rightly change a variable that happens to lie there.
    private static long damage(Task task, Handling handling) {
        Region region = handling.region;
        ByteBuffer before = handling.edge;
        int below = before.limit() - BOTTOM;
        if (region == null || below <= 0) {
            return 0;
        }
        long start = region.range().base() - below;
        ByteBuffer after = task.memory.read(start, before.limit());
        if (after.limit() < before.limit() || after.equals(before)) {
            return 0;
        }
        boolean reachedBottom = !after.slice(below, BOTTOM).equals(before.slice(below, BOTTOM));
        long floor = handling.lowest - Amd64.RED_ZONE;
        boolean follow = reachedBottom && !handling.stepping;
        long damaged = 0;
        long last = region.range().base();
        for (int at = below - 1;
                at >= 0 && (start + at >= floor || (follow && last - (start + at) <= LARGEST_HOLE));
                at--) {
            if (before.get(at) != after.get(at)
                    && (reachedBottom || handling.lowest < region.range().base())) {
                damaged++;
                last = start + at;
            }
        }
        handling.lowest = Math.min(handling.lowest, damaged > 0 ? last & -Long.BYTES : handling.lowest);
        return damaged;
    }
}
