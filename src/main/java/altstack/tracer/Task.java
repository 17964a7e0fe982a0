package altstack.tracer;

import altstack.linux.Amd64;
import altstack.linux.Memory;
import altstack.linux.Registers;
import altstack.recording.Calls;
import altstack.recording.Entry;
import altstack.recording.Event.Delivered;
import altstack.recording.Range;
import altstack.recording.SignalSet;
import altstack.recording.StackFlags;
import altstack.recording.StackT;
import altstack.recording.ThreadInfo;
import altstack.recording.ThreadState;
import altstack.recording.Wear;
import altstack.tracer.symbols.Site;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// One traced thread.
final class Task {
    final int tid;
    final Space space;
    final Memory memory;
    final String name;

    /// The stack that it was born with.
    Range home;

    long guardBytes;

    /// The registration. No request reads it, so it follows the calls and is corrected by each `uc_stack`.
    StackT stack = StackT.DISABLED;

    /// The handlers that it is in, innermost first.
    final Deque<Handling> handlings = new ArrayDeque<>();

    /// What it looked like at its last entry.
    ThreadState state = new ThreadState(0, StackT.DISABLED, SignalSet.NONE, SignalSet.NONE, true);

    final Map<Class<?>, Entry> lastOfKind = new HashMap<>();

    /// The source line that it was last seen on.
    int line;

    /// Its calls as the recording last gave them, so that they need not be repeated.
    Log.@Nullable Recorded recorded;

    /// What to do when the system call that it is in returns.
    @Nullable
    Consumer<Registers> onReturn;

    boolean inSystemCall;

    /// The signal that it has been resumed with, until the handler's first instruction.
    Signals.@Nullable Attempt attempt;

    /// Its last delivery in a flood, and the line of that handler.
    @Nullable
    Delivered routine;

    int routineLine;

    /// Its real mask, while SIGTRAP is unblocked for stepping.
    @Nullable
    SignalSet hiddenMask;

    /// How it looked just before it ended the process.
    record Parting(@Nullable Calls calls, ThreadState state, List<Wear> wear) {}

    @Nullable
    Parting parting;

    Task(int tid, Space space, Memory memory, String name, Range home, long guardBytes) {
        this.tid = tid;
        this.space = space;
        this.memory = memory;
        this.name = name;
        this.home = home;
        this.guardBytes = guardBytes;
        space.tasks.add(this);
    }

    Site site(long address) {
        return space.code.site(tid, address);
    }

    String nameOf(long address) {
        return space.names.computeIfAbsent(
                address,
                _ -> Amd64.stubAt(memory, address).orElseGet(() -> site(address).name()));
    }

    ThreadInfo info() {
        return new ThreadInfo(name, home, guardBytes, List.of(), null);
    }

    Range reach() {
        return Range.between(home.base() - guardBytes, home.top());
    }

    /// The innermost handler, if it is being stepped.
    @Nullable
    Handling stepped() {
        Handling innermost = handlings.peek();
        return innermost != null && innermost.stepping ? innermost : null;
    }

    /// Takes over a registration as the kernel stores it.
    void register(StackT stored) {
        boolean off = stored.flags().has(StackFlags.DISABLE);
        stack = new StackT(off ? 0 : stored.sp(), off ? 0 : stored.size(), stored.flags()).seenFrom(0);
    }
}
