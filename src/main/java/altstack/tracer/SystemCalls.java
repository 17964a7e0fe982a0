package altstack.tracer;

import altstack.linux.Amd64;
import altstack.linux.Constants;
import altstack.linux.Registers;
import altstack.linux.Structs;
import altstack.recording.Action;
import altstack.recording.ActionFlags;
import altstack.recording.Calls;
import altstack.recording.Errno;
import altstack.recording.Event.ActionCall;
import altstack.recording.Event.Freed;
import altstack.recording.Event.MaskCall;
import altstack.recording.Event.StackCall;
import altstack.recording.Event.ThreadEnded;
import altstack.recording.Range;
import altstack.recording.Region;
import altstack.recording.Signal;
import altstack.recording.SignalSet;
import altstack.recording.StackT;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// What the system calls of interest mean. Arguments are read as a call begins, because the program
/// may pass one struct as both its input and its output.
final class SystemCalls {
    /// The kernel's own `struct sigaction`: the handler, the flags, the restorer and the mask.
    private static final int ACTION_BYTES = 32;

    private static final int SA_RESTORER = 0x0400_0000;

    private final Log log;
    private final Handlers handlers;
    private final Surveyor surveyor = new Surveyor();

    SystemCalls(Log log, Handlers handlers) {
        this.log = log;
        this.handlers = handlers;
    }

    void enter(Task task, Registers registers) {
        long number = registers.systemCall();
        if (number == Amd64.SYS_RT_SIGRETURN) {
            handlers.returned(task, registers);
            return;
        }
        handlers.noticeJump(task, registers);
        switch ((int) number) {
            case Amd64.SYS_SIGALTSTACK -> sigaltstack(task, registers);
            case Amd64.SYS_RT_SIGACTION -> sigaction(task, registers);
            case Amd64.SYS_RT_SIGPROCMASK -> sigprocmask(task, registers);
            case Amd64.SYS_MUNMAP -> munmap(task, registers);
            case Amd64.SYS_EXIT -> {
                if (task.tid != task.space.pid) {
                    Calls calls = log.calls(task, registers);
                    log.add(
                            task,
                            new ThreadEnded(),
                            log.look(task, registers.sp()),
                            handlers.conclude(task, true),
                            calls);
                    task.space.tasks.remove(task);
                }
            }
            case Amd64.SYS_EXIT_GROUP -> {
                LocalStacks.checkAtExit(log, task, registers);
                // Once main has returned, no line of the program is running.
                task.line = task.handlings.isEmpty() ? 0 : task.line;
                handlers.lastLook(task, registers, true);
            }
            default -> {
                // Seen only while stepping, or where there is no filter.
            }
        }
    }

    private static @Nullable StackT read(Task task, long address) {
        ByteBuffer struct = task.memory.read(address, Structs.STACK_T.size());
        return address == 0 || struct.limit() < Structs.STACK_T.size() ? null : Structs.readStack(struct);
    }

    private void sigaltstack(Task task, Registers entry) {
        StackT requested = read(task, entry.argument(0));
        task.onReturn = registers -> {
            String errno = registers.error();
            StackT old = errno == null ? read(task, entry.argument(1)) : null;
            // A bad pointer for the old stack is noticed only after the new one has been installed.
            boolean installed = requested != null && (errno == null || errno.equals(Errno.EFAULT.name()));
            if (requested != null && installed) {
                task.register(requested);
            } else if (old != null) {
                task.register(old);
            }
            log.add(task, new StackCall(requested, old, errno), registers);
            if (installed && task.stack.enabled()) {
                surveyor.survey(task, task.stack, log.backtrace(task, registers))
                        .ifPresent(survey -> log.add(task, survey, null, List.of(), null));
            }
        };
    }

    private void sigaction(Task task, Registers entry) {
        int number = (int) entry.argument(0);
        ByteBuffer struct = task.memory.read(entry.argument(1), ACTION_BYTES);
        if (struct.limit() < ACTION_BYTES || number < 1 || number > Signal.LAST) {
            return;
        }
        long address = struct.getLong(0);
        String handler = address == Constants.SIG_DFL
                ? Action.DEFAULT
                : address == Constants.SIG_IGN
                        ? Action.IGNORE
                        : task.site(address).name();
        Action action = new Action(
                new Signal(number),
                handler,
                new ActionFlags(struct.getInt(8) & ~SA_RESTORER),
                new SignalSet(struct.getLong(24)));
        task.onReturn = registers -> {
            Action before = task.space.action(action.signal());
            if (registers.error() == null) {
                task.space.actions.put(action.signal(), action);
            }
            // Runtimes set dozens of signals to the default that they have already.
            if (registers.error() != null
                    || action.catches()
                    || !action.handler().equals(before.handler())) {
                log.add(task, new ActionCall(action, registers.error()), registers);
            }
        };
    }

    private void sigprocmask(Task task, Registers entry) {
        if (entry.argument(1) == 0) {
            return;
        }
        SignalSet before = log.look(task, entry.sp()).blocked();
        task.onReturn = registers -> {
            SignalSet after = log.look(task, registers.sp()).blocked();
            if (!after.without(before).isEmpty()) {
                log.add(task, new MaskCall(true, after.without(before), null), registers);
            }
            if (!before.without(after).isEmpty()) {
                log.add(task, new MaskCall(false, before.without(after), null), registers);
            }
        };
    }

    private void munmap(Task task, Registers entry) {
        if (entry.argument(0) < 0 || entry.argument(1) <= 0 || (entry.argument(0) | entry.argument(1)) >= 1L << 56) {
            return;
        }
        Range range = new Range(entry.argument(0), entry.argument(1));
        Space space = task.space;
        space.code.unmapped(range);
        List<Region> hit = space.regions.values().stream()
                .filter(region -> region.range().overlaps(range))
                .toList();
        if (!hit.isEmpty()) {
            task.onReturn = registers -> (registers.error() == null ? hit : List.<Region>of()).forEach(region -> {
                space.regions.remove(region.range().base());
                log.add(task, new Freed(region, null), registers);
            });
        }
    }
}
