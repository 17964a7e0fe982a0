package altstack.tracer;

import altstack.linux.Amd64;
import altstack.linux.Constants;
import altstack.linux.Ptrace;
import altstack.linux.Registers;
import altstack.recording.Event.Called;
import altstack.recording.Event.Delivered;
import altstack.recording.Event.HandlerStarted;
import altstack.recording.Event.Returned;
import altstack.recording.Frame;
import altstack.recording.Range;
import altstack.recording.Signal;
import altstack.recording.SignalSet;
import altstack.tracer.symbols.Site;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Function;

/// Follows a handler instruction by instruction, which gives its calls and its exact depth.
///
/// A step costs tens of microseconds, so only the first deliveries to each handler are stepped.
///
/// The kernel forces each step's SIGTRAP on the thread. If that signal is blocked or ignored, the
/// kernel unblocks it and resets its action, which would take the program's own handler away. So
/// SIGTRAP is unblocked while an ordinary instruction runs, and the real mask is back in place for
/// every system call and every delivery. With SIGTRAP ignored or pending, nothing is stepped.
final class Stepping {
    static final int DELIVERIES = 3;
    static final int STEPS_PER_DELIVERY = 40_000;
    static final int STEPS_PER_TRACE = 200_000;

    private static final int MAX_SHOWN_CALLS = 24;
    private static final int MAX_SHOWN_DEPTH = 8;
    private static final int LONGEST_INSTRUCTION = 15;

    private final Ptrace ptrace;
    private final Log log;
    private int steps;

    Stepping(Ptrace ptrace, Log log) {
        this.ptrace = ptrace;
        this.log = log;
    }

    void begin(Handling handling, int earlier, Registers registers) {
        if (earlier < DELIVERIES && steps < STEPS_PER_TRACE) {
            handling.stepping = true;
            handling.everStepped = true;
            handling.lastIp = registers.ip();
            handling.lastSp = registers.sp();
            handling.grow(handling.entry, registers.sp(), registers.sp());
        }
    }

    /// A nested handler has returned into one that is being stepped.
    void resume(Task task, long sp) {
        Handling outer = task.stepped();
        if (outer != null && outer.postponed) {
            outer.postponed = false;
            outer.grow(
                    log.add(task, new HandlerStarted(Frame.of(outer.handler, sp, sp)), task.state, List.of(), null),
                    sp,
                    sp);
        }
    }

    /// The request that lets a stepped thread go on.
    int next(Task task, Handling handling, Registers registers) {
        handling.lastIp = registers.ip();
        handling.lastSp = registers.sp();
        Amd64.Instruction instruction = instruction(task, registers.ip());
        if (instruction == Amd64.Instruction.SYSTEM_CALL) {
            restoreMask(task);
            return Constants.PTRACE_SYSCALL;
        }
        boolean affordable = handling.steps++ < STEPS_PER_DELIVERY && steps++ < STEPS_PER_TRACE;
        if (affordable
                && instruction != Amd64.Instruction.FLAGS
                && !task.space.action(Signal.TRAP).ignores()
                && unblockTrap(task)) {
            return Constants.PTRACE_SINGLESTEP;
        }
        settle(log, handling, handling.growingLowest);
        handling.stepping = false;
        restoreMask(task);
        return Constants.PTRACE_CONT;
    }

    private static Amd64.Instruction instruction(Task task, long address) {
        return task.space.instructions.computeIfAbsent(address, _ -> Amd64.Instruction.at(task.memory, address));
    }

    private boolean unblockTrap(Task task) {
        if (task.hiddenMask != null) {
            return true;
        }
        SignalSet blocked = ptrace.blocked(task.tid);
        if (blocked.has(Signal.TRAP)) {
            if (ptrace.pending(task.tid).has(Signal.TRAP)) {
                return false;
            }
            ptrace.setBlocked(task.tid, blocked.without(SignalSet.NONE.with(Signal.TRAP)));
        }
        task.hiddenMask = blocked;
        return true;
    }

    /// Only SIGTRAP is put back, because the kernel may have unblocked a fault's signal meanwhile.
    void restoreMask(Task task) {
        if (task.hiddenMask != null && task.hiddenMask.has(Signal.TRAP)) {
            ptrace.setBlocked(task.tid, ptrace.blocked(task.tid).with(Signal.TRAP));
        }
        task.hiddenMask = null;
    }

    /// Whether the last instruction took the thread out of its handler.
    static boolean hasLeft(Task task, Handling handling, long sp) {
        if (sp < handling.lastSp && instruction(task, handling.lastIp) == Amd64.Instruction.LOAD) {
            // As swapcontext does, to a stack that happens to lie a little lower.
            return true;
        } else if (Handlers.holds(task, handling, sp)) {
            return false;
        }
        // Below a region that is a local variable lies the thread's own stack. Only a move is a jump there.
        boolean grew = sp < handling.address()
                && (sp == handling.lastSp || instruction(task, handling.lastIp) != Amd64.Instruction.MOVE);
        return !grew;
    }

    void stepped(Task task, Handling handling, Registers registers) {
        long sp = registers.sp();
        long ip = registers.ip();
        while (!handling.calls.isEmpty() && sp >= handling.calls.element().top) {
            if (handling.calls.element().shown) {
                settle(log, handling, handling.growingLowest);
                log.add(task, new Returned(false), log.look(task, sp), List.of(), null);
            }
            handling.calls.pop();
        }
        if (isCall(task, handling, sp, ip)) {
            call(task, handling, sp, ip);
        }
        handling.lowest = Math.min(handling.lowest, sp);
        handling.growingLowest = Math.min(handling.growingLowest, sp);
        Handling.Call innermost = handling.calls.peek();
        if (innermost != null && innermost.shown && innermost.name.isEmpty() && sp == innermost.top - Long.BYTES) {
            // A call into a library passes through a stub, and the first time through the loader too.
            Site site = task.site(ip);
            innermost.name = site.named() && !site.isLoader() ? site.name() : "";
            boolean bound = handling.growingLowest < sp;
            handling.growingName = innermost.name.isEmpty()
                    ? "code in " + site.module()
                    : innermost.name + (bound ? Frame.WITH_LOADER : "");
        }
    }

    /// A call is the one instruction that pushes the address after itself, and goes elsewhere.
    private static boolean isCall(Task task, Handling handling, long sp, long ip) {
        if (sp != handling.lastSp - Long.BYTES) {
            return false;
        }
        ByteBuffer word = task.memory.read(sp, Long.BYTES);
        long pushed = word.limit() < Long.BYTES ? 0 : word.getLong(0);
        return pushed > handling.lastIp && pushed <= handling.lastIp + LONGEST_INSTRUCTION && pushed != ip;
    }

    /// The handler's calls are shown, and those of the user's own functions. What a library does inside
    /// one, and a recursion, go into the frame that is shown.
    private void call(Task task, Handling handling, long sp, long ip) {
        Handling.Call caller = handling.calls.peek();
        boolean visible = (caller == null || caller.shown)
                && handling.calls.size() < MAX_SHOWN_DEPTH
                && handling.shownCalls < MAX_SHOWN_CALLS;
        Site from = visible ? task.site(handling.lastIp) : null;
        boolean recursive = caller != null
                && handling.growing >= 0
                && (caller.shown || handling.growingCount > 1)
                && task.site(ip).name().equals(handling.growingName);
        boolean shown = from != null && !recursive && (caller == null || from.source() != null);
        handling.calls.push(new Handling.Call(sp + Long.BYTES, shown));
        if (recursive) {
            long depth = handling.calls.stream().takeWhile(each -> !each.shown).count() + 1;
            handling.growingCount = (int) Math.max(handling.growingCount, depth);
        } else if (from != null && shown) {
            settle(log, handling, sp + Long.BYTES);
            handling.shownCalls++;
            task.line = from.line() > 0 ? from.line() : task.line;
            Frame frame =
                    new Frame("", new Range(sp, Long.BYTES), 1, task.site(ip).source());
            handling.grow(log.add(task, new Called(frame), log.look(task, sp), List.of(), null), sp + Long.BYTES, sp);
        }
    }

    /// Gives the newest frame its size, now that something else is about to be recorded.
    static void settle(Log log, Handling handling, long sp) {
        if (handling.growing < 0) {
            return;
        }
        Range range = Range.between(Math.min(sp, handling.growingTop), handling.growingTop);
        Function<Frame, Frame> sized = old -> new Frame(
                old.function().isEmpty() ? handling.growingName : old.function(),
                range,
                handling.growingCount,
                old.source());
        log.amend(
                handling.growing,
                event -> switch (event) {
                    case Delivered old
                    when old.handler() != null ->
                        new Delivered(
                                old.action(),
                                old.frame(),
                                handling.postponed ? null : sized.apply(old.handler()),
                                old.reset(),
                                old.peak());
                    case HandlerStarted(Frame old) -> new HandlerStarted(sized.apply(old));
                    case Called(Frame old) -> new Called(sized.apply(old));
                    default -> event;
                },
                OptionalLong.of(range.base()));
        handling.growing = -1;
    }
}
