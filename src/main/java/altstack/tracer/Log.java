package altstack.tracer;

import altstack.linux.Ptrace;
import altstack.linux.Registers;
import altstack.recording.Calls;
import altstack.recording.Entry;
import altstack.recording.Event;
import altstack.recording.Frame;
import altstack.recording.Range;
import altstack.recording.SignalSet;
import altstack.recording.ThreadState;
import altstack.recording.Wear;
import altstack.tracer.symbols.Backtrace;
import altstack.tracer.symbols.Code;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/// The entries of a trace, and the looking at a stopped thread that goes into each.
final class Log {
    private static final int SHALLOW = 512;
    private static final int DEEP = 2_000_000;
    private static final int DEEP_WALKS = 32;

    /// How far a stack of unknown extent is followed upwards, and how far it is taken to go on below SP.
    private static final long FOREIGN_BYTES = 1 << 20;

    private static final long FOREIGN_SLACK = 1 << 14;

    record Recorded(Backtrace backtrace, List<Frame> frames) {}

    private final Ptrace ptrace;
    private final List<Entry> entries = new ArrayList<>();

    private int deepWalks;

    Log(Ptrace ptrace) {
        this.ptrace = ptrace;
    }

    List<Entry> entries() {
        return entries;
    }

    ThreadState look(Task task, long sp) {
        SignalSet blocked = task.hiddenMask != null ? task.hiddenMask : ptrace.blocked(task.tid);
        return new ThreadState(
                sp,
                task.stack.seenFrom(sp),
                blocked,
                blocked.isEmpty() ? SignalSet.NONE : ptrace.pending(task.tid),
                false);
    }

    /// An event of a thread that is stopped with these registers.
    int add(Task task, Event event, Registers registers) {
        Calls calls = calls(task, registers);
        return add(task, event, look(task, registers.sp()), List.of(), calls);
    }

    int add(Task task, Event event, @Nullable ThreadState state, List<Wear> wear, @Nullable Calls calls) {
        Entry entry = new Entry(task.line, task.tid, event, state, wear, calls);
        Entry last = task.lastOfKind.put(event.getClass(), entry);
        // A flood repeats itself, and one copy of each entry is enough.
        if (entry.equals(last)) {
            entry = last;
            task.lastOfKind.put(event.getClass(), last);
        }
        entries.add(entry);
        task.state = state != null ? state : task.state;
        return entries.size() - 1;
    }

    void amend(int index, UnaryOperator<Event> change, OptionalLong sp) {
        Entry old = entries.get(index);
        ThreadState state = old.state();
        if (state != null && sp.isPresent()) {
            state = new ThreadState(
                    sp.getAsLong(), state.stack().seenFrom(sp.getAsLong()), state.blocked(), state.pending(), false);
        }
        entries.set(
                index, new Entry(old.line(), old.thread(), change.apply(old.event()), state, old.wear(), old.calls()));
    }

    Backtrace backtrace(Task task, Registers registers) {
        long limit = limit(task, registers.sp());
        Backtrace shallow = new Backtrace(task.space.code, task.tid, task.memory, registers, limit, SHALLOW);
        if (shallow.depth() < SHALLOW || deepWalks >= DEEP_WALKS) {
            return shallow;
        }
        deepWalks++;
        return new Backtrace(task.space.code, task.tid, task.memory, registers, limit, DEEP);
    }

    private static long limit(Task task, long sp) {
        Handling innermost = task.handlings.peek();
        return innermost != null
                ? innermost.address()
                : isAtHome(task, sp) || mayHaveLeaptOff(task, sp) ? task.home.top() : sp + FOREIGN_BYTES;
    }

    /// One huge frame can take SP far beyond the guard, into nothing. Unwinding then leads back home.
    private static boolean mayHaveLeaptOff(Task task, long sp) {
        return task.guardBytes > 0
                && sp < task.home.base()
                && !task.memory.read(sp, 1).hasRemaining();
    }

    private static boolean isAtHome(Task task, long sp) {
        return task.guardBytes > 0 && task.reach().contains(sp - 1);
    }

    /// The thread's calls, unless the recording has them already: as last time, or from stepping.
    @Nullable
    Calls calls(Task task, Registers registers) {
        Handling stepped = task.stepped();
        if (stepped != null) {
            Stepping.settle(this, stepped, registers.sp());
            return null;
        }
        Backtrace backtrace = backtrace(task, registers);
        Recorded before = task.recorded;
        if (before != null && backtrace.sameAs(before.backtrace())) {
            return null;
        }
        Calls all = describe(task, registers.sp(), backtrace);
        int kept = 0;
        while (before != null
                && task.handlings.isEmpty()
                && kept < Math.min(before.frames().size(), all.frames().size())
                && before.frames().get(kept).equals(all.frames().get(kept))) {
            kept++;
        }
        return new Calls(
                all.stack(),
                all.guardBytes(),
                kept,
                all.frames().subList(kept, all.frames().size()));
    }

    /// All of the thread's calls, which the recording is about to be given.
    Calls describe(Task task, long sp, Backtrace backtrace) {
        Code code = task.space.code;
        Handling innermost = task.handlings.peek();
        boolean foreign = innermost == null && !isAtHome(task, sp) && !isAtHome(task, backtrace.top());
        long top =
                foreign ? Math.max(sp + 1, backtrace.top()) : innermost != null ? innermost.address() : task.home.top();
        String rest = innermost != null ? innermost.handler : foreign ? "older frames" : "start-up frames";
        List<Frame> frames = backtrace.frames(code, task.tid, top, rest);
        task.recorded = new Recorded(backtrace, frames);
        task.line = backtrace.line(code, task.tid).orElse(task.line);
        return foreign
                ? new Calls(Range.between(Math.max(0, sp - FOREIGN_SLACK), top), 0, 0, frames)
                : new Calls(task.home, task.guardBytes, 0, frames);
    }
}
