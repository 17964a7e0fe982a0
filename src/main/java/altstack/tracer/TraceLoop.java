package altstack.tracer;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import altstack.linux.Constants;
import altstack.linux.Ptrace;
import altstack.linux.Registers;
import altstack.recording.Entry;
import altstack.recording.Event.Ended;
import altstack.recording.Failures;
import altstack.recording.KernelFrame;
import altstack.recording.Numbers;
import altstack.recording.Outcome;
import altstack.recording.Signal;
import altstack.recording.Wear;
import altstack.tracer.symbols.Binaries;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// Waits for each stop of each tracee, has it recorded, and lets the thread go on.
final class TraceLoop {
    static final int MAX_TASKS = 2000;

    private final Tracer tracer;
    private final Ptrace ptrace;
    private final Child child;
    private final int maxEvents;
    private final Log log;
    private final Stepping stepping;
    private final Handlers handlers;
    private final Signals signals;
    private final SystemCalls systemCalls;
    private final Family family;
    private int status;

    TraceLoop(Tracer tracer, Ptrace ptrace, Child child, Binaries binaries, int maxEvents) {
        this.tracer = tracer;
        this.ptrace = ptrace;
        this.child = child;
        this.maxEvents = maxEvents;
        log = new Log(ptrace);
        stepping = new Stepping(ptrace, log);
        handlers = new Handlers(log, stepping, child.judgesByHandlersSp());
        signals = new Signals(log, handlers, child.fpBytes());
        systemCalls = new SystemCalls(log, handlers);
        family = new Family(tracer, ptrace, log, binaries);
    }

    List<Entry> entries() {
        return log.entries();
    }

    /// What could not be captured, and why.
    @Nullable
    String gap() {
        if (ptrace.wasMemoryRefused()) {
            return "The kernel would not show the program's memory, so calls and deliveries are missing."
                    + " It hides a program that has made itself undumpable, or whose file you may not read."
                    + " Trace it as root, or in a container with --cap-add=SYS_PTRACE.";
        }
        return family.sawNarrow()
                ? "A 32-bit child ran, and nothing in it was captured. Compile it without -m32."
                : null;
    }

    /// Returns once no tracee is left, with the first process's status as a shell would give it.
    int run() {
        tracer.adopt(child.pid());
        for (Ptrace.Status stop; (stop = ptrace.await(-1).orElse(null)) != null; ) {
            try {
                handle(stop);
            } catch (RuntimeException e) {
                tracer.stop("the tracer lost track of it: " + Failures.report(e));
            }
            if (log.entries().size() >= maxEvents && tracer.whyStopped() == null) {
                tracer.stop("it reached " + Numbers.counted(maxEvents, "event") + ", the limit");
            } else if (family.size() > MAX_TASKS && tracer.whyStopped() == null) {
                tracer.stop("it had more than " + Numbers.counted(MAX_TASKS, "thread") + " at once, the limit");
            }
        }
        return status;
    }

    private void handle(Ptrace.Status stop) {
        Task task = family.task(stop.tid());
        if (stop.hasEnded()) {
            ended(stop, task);
        } else if (tracer.whyStopped() != null) {
            cutShort(stop, task);
        } else if (stop.event() == Constants.PTRACE_EVENT_EXEC) {
            family.execed(stop.tid()).ifPresent(execed -> resume(execed, null, 0));
        } else if (task == null && stop.tid() == child.pid()) {
            // Still the launcher.
            ptrace.resume(Constants.PTRACE_CONT, stop.tid(), stop.event() == 0 ? stop.signal() : 0);
        } else if (task == null) {
            family.hold(stop);
        } else if (stop.event() == Constants.PTRACE_EVENT_STOP && stop.signal() != Signal.TRAP.number()) {
            // Job control has stopped it. It stays stopped until SIGCONT, as it would untraced.
            ptrace.resume(Constants.PTRACE_LISTEN, task.tid, 0);
        } else if (ptrace.registers(task.tid).orElse(null) instanceof Registers registers) {
            resume(task, registers, stopped(task, stop, registers));
        }
    }

    private void cutShort(Ptrace.Status stop, @Nullable Task task) {
        try {
            if (task != null && task.attempt == null && !task.space.opaque && stop.signal() == Signal.STOP.number()) {
                ptrace.registers(task.tid).ifPresent(registers -> {
                    handlers.noticeJump(task, registers);
                    handlers.lastLook(task, registers, false);
                });
            }
        } finally {
            Tracer.kill(stop.tid());
        }
    }

    /// @return the signal to let through, or 0
    private int stopped(Task task, Ptrace.Status stop, Registers registers) {
        switch (stop.event()) {
            case Constants.PTRACE_EVENT_CLONE, Constants.PTRACE_EVENT_FORK, Constants.PTRACE_EVENT_VFORK -> {
                handlers.noticeJump(task, registers);
                family.spawned(
                        task, stop.event(), registers, born -> resume(born, null, 0), death -> ended(death, null));
            }
            case Constants.PTRACE_EVENT_SECCOMP -> enter(task, registers);
            case 0 -> {
                if (!stop.isSystemCall()) {
                    return signalled(task, new Signal(stop.signal()), registers);
                } else if (ptrace.isEnteringSystemCall(task.tid)) {
                    enter(task, registers);
                    // Seeing this call out is what tells the filter's stop for it from the next call's.
                    task.onReturn = requireNonNullElse(task.onReturn, _ -> {});
                } else {
                    leave(task, registers);
                }
            }
            default -> {
                // The end of a group stop.
            }
        }
        return 0;
    }

    /// A call can stop twice on its way in: once for `PTRACE_SYSCALL`, and once for the filter.
    private void enter(Task task, Registers registers) {
        if (!task.inSystemCall && !task.space.opaque) {
            systemCalls.enter(task, registers);
        }
        task.inSystemCall = true;
    }

    private static void leave(Task task, Registers registers) {
        Consumer<Registers> onReturn = task.onReturn;
        task.onReturn = null;
        task.inSystemCall = false;
        if (onReturn != null) {
            onReturn.accept(registers);
        }
    }

    private int signalled(Task task, Signal signal, Registers registers) {
        Signals.Attempt attempt = task.attempt;
        Handling stepped = task.stepped();
        boolean trap = signal.equals(Signal.TRAP);
        if (trap && attempt != null && registers.sp() != attempt.state().sp()) {
            task.attempt = null;
            signals.delivered(task, attempt, registers);
            return 0;
        }
        KernelFrame.Info info = ptrace.signalInfo(task.tid);
        if (trap
                && (attempt != null || task.hiddenMask != null)
                && info.code().equals(Integer.toString(Constants.TRAP_TRACE))) {
            task.attempt = null;
            if (stepped != null && Stepping.hasLeft(task, stepped, registers.sp())) {
                stepping.restoreMask(task);
                handlers.jump(
                        task,
                        registers,
                        handling -> !handling.equals(stepped) && Handlers.holds(task, handling, registers.sp()));
            } else if (stepped != null) {
                stepping.stepped(task, stepped, registers);
            }
            return 0;
        }
        stepping.restoreMask(task);
        if (signal.name().equals("SIGINT")) {
            tracer.sawInterrupt();
        }
        // A SIGTRAP that got in only because of the stepping is queued again by the kernel.
        if (!task.space.opaque
                && !(trap && stepped != null && ptrace.blocked(task.tid).has(signal))) {
            if (stepped != null
                    && registers.sp() == stepped.address()
                    && stepped.steps <= 1
                    && task.space.action(signal).catches()) {
                stepped.postponed = true;
            }
            signals.arrive(task, signal, info, registers);
        }
        return signal.number();
    }

    private void resume(Task task, @Nullable Registers registers, int signal) {
        Handling stepped = task.stepped();
        int request = Constants.PTRACE_CONT;
        if (task.attempt != null) {
            // Stepping into a delivery stops at the handler's first instruction.
            request = Constants.PTRACE_SINGLESTEP;
        } else if (task.onReturn != null
                || (stepped != null && (task.inSystemCall || (registers != null && registers.isRestarting())))) {
            request = Constants.PTRACE_SYSCALL;
        } else if (stepped != null && registers != null) {
            request = stepping.next(task, stepped, registers);
        }
        if (request == Constants.PTRACE_CONT && !child.isFiltered()) {
            request = Constants.PTRACE_SYSCALL;
        }
        task.inSystemCall &= request == Constants.PTRACE_SYSCALL;
        ptrace.resume(request, task.tid, signal);
    }

    private void ended(Ptrace.Status stop, @Nullable Task task) {
        Outcome outcome = stop.outcome();
        family.ended(stop.tid());
        if (stop.tid() == child.pid()) {
            status = outcome.signal() != null ? 128 + outcome.signal().number() : requireNonNull(outcome.exitCode());
        }
        if (task == null || task.tid != task.space.pid) {
            return;
        }
        String why = tracer.whyStopped();
        boolean cutShort = why != null && Signal.KILL.equals(outcome.signal());
        Task last = task.space.lastActive != null && task.space.tasks.contains(task.space.lastActive) && !cutShort
                ? task.space.lastActive
                : task;
        for (Task each : task.space.tasks) {
            if (each.attempt != null
                    && Signal.SEGV.equals(outcome.signal())
                    && each.attempt.action().signal().equals(Signal.SEGV)) {
                last = each;
                signals.undelivered(each, each.attempt);
            }
        }
        Task.Parting parting = last.parting;
        List<Wear> wear = new ArrayList<>(parting == null ? List.of() : parting.wear());
        task.space.tasks.forEach(each -> wear.addAll(handlers.conclude(each, false)));
        log.add(
                last,
                new Ended(why != null && cutShort ? Outcome.stoppedBecause(why) : outcome, ""),
                parting == null || (outcome.signal() != null && !cutShort) ? null : parting.state(),
                wear,
                parting == null ? null : parting.calls());
    }
}
