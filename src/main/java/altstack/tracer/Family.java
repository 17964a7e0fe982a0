package altstack.tracer;

import altstack.linux.Amd64;
import altstack.linux.Constants;
import altstack.linux.ProcFiles;
import altstack.linux.Ptrace;
import altstack.linux.Registers;
import altstack.recording.Action;
import altstack.recording.ActionFlags;
import altstack.recording.Event.Execed;
import altstack.recording.Event.Inherited;
import altstack.recording.Event.Spawned;
import altstack.recording.Event.ThreadStarted;
import altstack.recording.Signal;
import altstack.recording.SignalSet;
import altstack.recording.StackFlags;
import altstack.recording.StackT;
import altstack.recording.ThreadInfo;
import altstack.tracer.symbols.Binaries;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// The threads and processes of a trace, as they come and go.
final class Family {
    private final Tracer tracer;
    private final Ptrace ptrace;
    private final Log log;
    private final Binaries binaries;
    private final Map<Integer, Task> tasks = new HashMap<>();

    /// A child can stop, or even die, before its parent has told of it.
    private final Map<Integer, Ptrace.Status> early = new HashMap<>();

    private boolean sawNarrow;

    Family(Tracer tracer, Ptrace ptrace, Log log, Binaries binaries) {
        this.tracer = tracer;
        this.ptrace = ptrace;
        this.log = log;
        this.binaries = binaries;
    }

    @Nullable
    Task task(int tid) {
        return tasks.get(tid);
    }

    int size() {
        return tasks.size();
    }

    /// Whether any of them has been a 32-bit program.
    boolean sawNarrow() {
        return sawNarrow;
    }

    void hold(Ptrace.Status stop) {
        early.put(stop.tid(), stop);
        tracer.adopt(stop.tid());
        releaseOrphans();
    }

    void ended(int tid) {
        tasks.remove(tid);
        early.remove(tid);
        tracer.forget(tid);
        releaseOrphans();
    }

    /// A parent that was killed while it forked will never tell of its child, which would wait for ever.
    private void releaseOrphans() {
        if (tasks.isEmpty()) {
            early.keySet().forEach(Tracer::kill);
        }
    }

    /// Whichever thread called exec, it now has the process's id, and the others have gone.
    Optional<Task> execed(int pid) {
        int former = ptrace.message(pid);
        Task old = tasks.getOrDefault(former, tasks.get(pid));
        String name = tasks.get(pid) instanceof Task first ? first.name : "main";
        tasks.remove(former);
        return ptrace.registers(pid).map(registers -> {
            Space space = new Space(pid, binaries);
            space.opaque = !registers.is64Bit();
            sawNarrow |= space.opaque;
            Surveyor.Home home = Surveyor.firstStack(space, registers.sp());
            Task task = new Task(pid, space, ptrace.memory(pid), name, home.range(), home.guardBytes());
            tasks.put(pid, task);
            // exec clears the address and the size, but keeps the flags.
            task.register(new StackT(0, 0, old == null ? StackFlags.DISABLE : old.stack.flags()));
            log.add(
                    task,
                    old == null
                            ? new ThreadStarted(task.info())
                            : new Execed(ProcFiles.read(pid, "comm").strip(), task.info()),
                    registers);
            String ignored = ProcFiles.field(pid, "status", "SigIgn:");
            for (Signal signal : new SignalSet(ignored.isEmpty() ? 0 : Long.parseUnsignedLong(ignored, 16)).signals()) {
                Action action = new Action(signal, Action.IGNORE, ActionFlags.NONE, SignalSet.NONE);
                space.actions.put(signal, action);
                if (old == null) {
                    log.add(task, new Inherited(action), null, List.of(), null);
                }
            }
            return task;
        });
    }

    /// Waits for the child's first stop, so that it is recorded before either of the two goes on.
    void spawned(Task parent, int event, Registers registers, Consumer<Task> resume, Consumer<Ptrace.Status> died) {
        int tid = ptrace.message(parent.tid);
        Ptrace.Status first = tid == 0
                ? null
                : early.containsKey(tid) ? early.remove(tid) : ptrace.await(tid).orElse(null);
        if (first == null || first.hasEnded()) {
            Optional.ofNullable(first).ifPresent(died);
            return;
        }
        Registers own = ptrace.registers(tid).orElse(registers);
        long flags = cloneFlags(parent, registers);
        boolean thread = (flags & Constants.CLONE_THREAD) != 0;
        boolean vfork = event == Constants.PTRACE_EVENT_VFORK;
        Task task = thread ? thread(parent, tid, own) : process(parent, tid, own.sp() == registers.sp());
        if (!thread && (vfork || (flags & Constants.CLONE_VM) == 0)) {
            task.stack = parent.stack;
        }
        tasks.put(tid, task);
        task.line = log.backtrace(parent, registers)
                .line(parent.space.code, parent.tid)
                .orElse(parent.line);
        log.add(
                task,
                new Spawned(
                        thread ? Spawned.Kind.THREAD : vfork ? Spawned.Kind.VFORK : Spawned.Kind.FORK,
                        parent.tid,
                        task.info()),
                own);
        resume.accept(task);
    }

    private Task thread(Task parent, int tid, Registers registers) {
        tracer.forget(tid);
        Surveyor.Home home = Surveyor.threadStack(parent.space, tid, registers.sp());
        return new Task(tid, parent.space, ptrace.memory(tid), Integer.toString(tid), home.range(), home.guardBytes());
    }

    private Task process(Task parent, int pid, boolean sameStack) {
        tracer.adopt(pid);
        Space space = new Space(pid, binaries);
        space.inherit(parent.space);
        space.opaque = parent.space.opaque;
        Task task = new Task(pid, space, ptrace.memory(pid), ThreadInfo.CHILD + pid, parent.home, parent.guardBytes);
        if (sameStack) {
            parent.handlings.forEach(handling -> task.handlings.addLast(handling.inChild()));
        }
        return task;
    }

    /// `clone` takes its flags in a register and `clone3` in a struct. `fork` and `vfork` have none.
    private static long cloneFlags(Task parent, Registers registers) {
        if (registers.systemCall() == Amd64.SYS_CLONE3) {
            ByteBuffer arguments = parent.memory.read(registers.argument(0), Long.BYTES);
            return arguments.limit() < Long.BYTES ? 0 : arguments.getLong(0);
        }
        return registers.systemCall() == Amd64.SYS_CLONE ? registers.argument(0) : 0;
    }
}
