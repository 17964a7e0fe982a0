package altstack.tracer;

import altstack.linux.Registers;
import altstack.recording.Action;
import altstack.recording.Event.Freed;
import altstack.recording.Frame;
import altstack.recording.Range;
import altstack.recording.Region;
import altstack.tracer.symbols.Backtrace;
import java.util.List;
import java.util.Optional;

/// A stack that is a local variable dies with its function, and no system call says so.
final class LocalStacks {
    private LocalStacks() {}

    /// The frame that holds all of a range.
    static Optional<Frame> owner(Task task, Backtrace backtrace, Range range) {
        return backtrace.frames(task.space.code, task.tid, 0, "").stream()
                .filter(frame ->
                        frame.range().contains(range.base()) && frame.range().top() >= range.top())
                .findFirst();
    }

    /// No signal came in time to show it. A local variable of `main` is as good as a static one.
    static void checkAtExit(Log log, Task task, Registers registers) {
        if (task.space.owners.get(task.stack.sp()) instanceof Frame owner
                && isNamed(owner)
                && !owner.function().equals("main")
                && task.space.actions.values().stream().anyMatch(Action::wantsAlternateStack)) {
            check(log, task, registers);
        }
    }

    /// Records that the thread's stack has gone, if its function is no longer among the thread's calls.
    static void check(Log log, Task task, Registers registers) {
        Frame owner = task.space.owners.get(task.stack.sp());
        Region region = task.space.regions.get(task.stack.sp());
        if (owner == null
                || region == null
                || !task.handlings.isEmpty()
                || !task.reach().contains(registers.sp())) {
            return;
        }
        Backtrace backtrace = log.backtrace(task, registers);
        boolean alive = owner(task, backtrace, region.range())
                .map(frame -> !isNamed(owner)
                        || !isNamed(frame)
                        || functions(frame).contains(functions(owner).getFirst()))
                .orElse(backtrace.top() <= region.range().base()
                        || backtrace.frames(task.space.code, task.tid, 0, "").size() >= Backtrace.MAX_SHOWN);
        if (!alive) {
            task.space.owners.remove(task.stack.sp());
            log.add(task, new Freed(region, owner.function()), registers);
        }
    }

    /// Stripped code is called by its address, which differs from line to line of one function.
    private static boolean isNamed(Frame frame) {
        return !frame.function().contains("+0x");
    }

    /// Several, if they call each other in a recursion.
    private static List<String> functions(Frame frame) {
        return List.of(frame.function().split("\\(\\)( and |$)"));
    }
}
