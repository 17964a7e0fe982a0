package altstack.tracer;

import altstack.linux.MemoryMap;
import altstack.linux.ProcFiles;
import altstack.recording.Event.Surveyed;
import altstack.recording.Range;
import altstack.recording.Region;
import altstack.recording.StackT;
import altstack.tracer.symbols.Backtrace;
import java.util.Optional;

/// Finds out from a process's mappings where its stacks are, and what lies below them.
final class Surveyor {
    private static final int PAGE = 4096;

    /// The gap that the kernel keeps below the first thread's stack, unless it was booted with another.
    private static final long STACK_GAP = 256 * PAGE;

    private static final long UNLIMITED_STACK = 1L << 30;
    private static final long MAX_NEIGHBOUR = 1 << 20;
    private static final long ADDRESS_SPACE = 1L << 47;

    record Home(Range range, long guardBytes) {}

    private int regions;

    /// The first thread's stack grows on demand, up to its limit.
    static Home firstStack(Space space, long sp) {
        long top = space.code
                .remap(space.pid)
                .at(sp)
                .map(mapping -> mapping.range().top())
                .orElse(sp);
        String limit = ProcFiles.field(space.pid, "limits", "Max stack size");
        long size = limit.matches("\\d{1,12}") ? Long.parseLong(limit) : UNLIMITED_STACK;
        return new Home(Range.between(Math.max(STACK_GAP, top - size), top), STACK_GAP);
    }

    /// A stack with no guard below it is part of some larger block, and its extent cannot be told.
    static Home threadStack(Space space, int tid, long sp) {
        MemoryMap map = space.code.remap(tid);
        long base = map.at(sp - 1).map(mapping -> mapping.range().base()).orElse(sp);
        long guard = map.at(base - 1)
                .filter(below -> below.permissions().startsWith("---"))
                .map(below -> below.range().size())
                .orElse(0L);
        return new Home(Range.between(base, sp), Math.min(guard, STACK_GAP));
    }

    /// Empty if the range is not even in the address space, or if the process has ended meanwhile.
    Optional<Surveyed> survey(Task task, StackT stack, Backtrace backtrace) {
        if (stack.sp() < 0 || stack.sp() > ADDRESS_SPACE) {
            return Optional.empty();
        }
        Space space = task.space;
        MemoryMap map = space.code.remap(task.tid);
        if (map.at(task.state.sp()).isEmpty()
                || !task.memory.read(task.state.sp(), 1).hasRemaining()) {
            return Optional.empty();
        }
        Range range = new Range(stack.sp(), stack.size() < 0 ? ADDRESS_SPACE : Math.min(stack.size(), ADDRESS_SPACE));
        // Some programs register their guard page as part of the stack, which is sound.
        boolean ownGuard = range.size() > 2 * PAGE
                && map.at(range.base())
                        .filter(mapping ->
                                !mapping.isWritable() && mapping.range().top() <= range.base() + PAGE)
                        .isPresent();
        Range writable = map.writableAround(range.base() + (ownGuard ? PAGE : 0));
        long neighbour = Math.clamp(range.base() - writable.base(), 0, MAX_NEIGHBOUR);
        long guard = neighbour < MAX_NEIGHBOUR ? Math.min(PAGE, range.base() - neighbour) : 0;
        Region known = space.regions.get(range.base());
        Region region = new Region(
                known != null ? known.name() : nextName(),
                neighbour > 0 ? Region.Kind.UNGUARDED : Region.Kind.GUARDED,
                range,
                neighbour,
                guard);
        space.regions.put(range.base(), region);
        space.owners.remove(range.base());
        if (task.home.contains(range.base()) && task.handlings.isEmpty()) {
            LocalStacks.owner(task, backtrace, range).ifPresent(frame -> space.owners.put(range.base(), frame));
        }
        return Optional.of(
                new Surveyed(region, kindOf(task, map, range), writable.top() >= range.top(), caller(task, backtrace)));
    }

    private String nextName() {
        int index = regions++;
        return Character.toString('A' + index % 26) + (index < 26 ? "" : Integer.toString(index / 26 + 1));
    }

    private static String kindOf(Task task, MemoryMap map, Range range) {
        if (task.space.tasks.stream().anyMatch(each -> each.guardBytes > 0 && each.home.contains(range.base()))) {
            return "a thread's own stack";
        }
        // Zeroed variables are in an anonymous mapping that follows the program's file.
        return map.at(range.base())
                .map(mapping -> map.at(mapping.range().base() - 1)
                        .filter(file -> mapping.name().isEmpty()
                                && file.isWritable()
                                && !file.name().contains(".so"))
                        .orElse(mapping))
                .map(mapping -> mapping.name().equals("[heap]")
                        ? "the heap"
                        : mapping.name().startsWith("/") ? "static data" : "anonymous memory")
                .orElse("unmapped memory");
    }

    /// The source file that made the call, or else the library. An interceptor is not the caller.
    private static String caller(Task task, Backtrace backtrace) {
        return backtrace
                .sites(task.space.code, task.tid)
                .filter(site -> !site.isRuntime() && !site.name().endsWith("sigaltstack"))
                .findFirst()
                .map(site -> site.source() != null ? site.source().replaceFirst(":\\d+$", "") : site.module())
                .orElse("the C library");
    }
}
