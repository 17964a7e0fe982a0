package altstack.replay;

import altstack.recording.Activity;
import altstack.recording.Calls;
import altstack.recording.Event.Delivered;
import altstack.recording.Frame;
import altstack.recording.Range;
import altstack.recording.ThreadInfo;
import altstack.recording.ThreadState;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/// A thread at one step.
///
/// @param frames the live frames, outermost first
/// @param ghosts dead frames: their functions have been left, but nothing has reused their memory yet
public record ThreadView(int tid, ThreadInfo info, ThreadState state, List<Slot> frames, List<Slot> ghosts) {
    private static final int MAX_DEAD_FRAMES = 8;
    private static final long MAX_FRAME_GROWTH = 1 << 20;

    public ThreadView {
        frames = List.copyOf(frames);
        ghosts = List.copyOf(ghosts);
    }

    static ThreadView started(int step, int tid, ThreadInfo info, ThreadState state) {
        List<Slot> frames = info.frames().stream()
                .map(frame -> Slot.of(step, Slot.Kind.BASE, frame))
                .toList();
        return new ThreadView(tid, info, state, frames, List.of());
    }

    /// The live deliveries, outermost first.
    public List<Delivered> deliveries() {
        List<Delivered> live = new ArrayList<>();
        for (Slot slot : frames) {
            if (slot.delivery() != null) {
                live.add(slot.delivery());
            }
        }
        return live;
    }

    public Optional<Slot> innermost(Slot.Kind kind) {
        return lastOf(kind) < 0 ? Optional.empty() : Optional.of(frames.get(lastOf(kind)));
    }

    /// The innermost function of the running code whose source is known, as `main() at crash.c:12`.
    public Optional<String> whereabouts() {
        return frames.reversed().stream()
                .takeWhile(slot -> slot.kind() != Slot.Kind.KERNEL)
                .filter(slot -> slot.frame().source() != null)
                .findFirst()
                .map(slot -> slot.frame().callName() + " at " + slot.frame().source());
    }

    /// What the thread is doing by itself at this step. It is empty while a handler has interrupted that.
    public Optional<Activity> activity() {
        return switch (frames.isEmpty()
                ? Frame.Kind.FUNCTION
                : frames.getLast().frame().kind()) {
            case SLEEPING -> Optional.of(Activity.READ);
            case COMPUTING -> Optional.of(Activity.SPIN);
            default -> Optional.empty();
        };
    }

    ThreadView afterActivity() {
        return activity().isPresent() ? keepOutermost(frames.size() - 1) : this;
    }

    ThreadView with(ThreadState now) {
        return new ThreadView(tid, info, now, frames, ghosts);
    }

    /// This carrier thread after its virtual thread has moved to another, taking its frames along.
    ThreadView withoutVirtualThread() {
        return new ThreadView(
                tid,
                new ThreadInfo(info.name(), info.stack(), info.guardBytes(), List.of(), null),
                state,
                List.of(),
                List.of());
    }

    ThreadView push(Slot slot) {
        long callersSp = slot.delivery() != null
                ? slot.delivery().frame().savedSp()
                : slot.range().top();
        ThreadView under = withInnermostFrameEndingAt(callersSp).overwrittenIn(slot.range());
        List<Slot> more = new ArrayList<>(under.frames);
        more.add(slot);
        return new ThreadView(tid, info, state, more, under.ghosts);
    }

    /// A traced function's frame can grow and shrink between the moments at which it is seen.
    private ThreadView withInnermostFrameEndingAt(long sp) {
        Slot last = frames.isEmpty() ? null : frames.getLast();
        boolean resizable = last != null && (last.kind() == Slot.Kind.CALL || last.kind() == Slot.Kind.HANDLER);
        if (last == null
                || !resizable
                || last.range().base() == sp
                || sp > last.range().top()
                || sp < last.range().base() - MAX_FRAME_GROWTH) {
            return this;
        }
        List<Slot> resized = new ArrayList<>(frames);
        resized.set(frames.size() - 1, last.endingAt(sp));
        return new ThreadView(tid, info, state, resized, ghosts);
    }

    /// Replaces the frames below the innermost signal frame with a backtrace, except those that it says are
    /// unchanged.
    ThreadView withBacktrace(int step, Calls calls) {
        int keep = lastOf(Slot.Kind.KERNEL) + 1;
        List<Slot> now = new ArrayList<>(frames.subList(0, keep + Math.clamp(calls.kept(), 0, frames.size() - keep)));
        for (Frame frame : calls.frames()) {
            Slot.Kind outermost = keep > 0 ? Slot.Kind.HANDLER : Slot.Kind.BASE;
            now.add(Slot.of(step, now.size() == keep ? outermost : Slot.Kind.SEEN, frame));
        }
        ThreadInfo where =
                keep > 0 ? info : new ThreadInfo(info.name(), calls.stack(), calls.guardBytes(), List.of(), null);
        // Outside a handler the program runs unobserved, so any dead frame on the thread's own stack may have been
        // reused. Inside one, only the range that the backtrace covers has been.
        Range used = keep == 0
                ? where.reach()
                : Range.between(
                        now.getLast().range().base(), now.get(keep - 1).range().base());
        List<Slot> dead = new ArrayList<>(ghosts);
        dead.removeIf(ghost -> ghost.range().overlaps(used));
        return new ThreadView(tid, where, state, now, dead);
    }

    private int lastOf(Slot.Kind kind) {
        int index = frames.size() - 1;
        while (index >= 0 && frames.get(index).kind() != kind) {
            index--;
        }
        return index;
    }

    /// The thread after a range has been written to: live frames there are marked, and dead frames there are dropped.
    ThreadView overwrittenIn(Range range) {
        List<Slot> live = frames;
        for (int i = 0; i < frames.size(); i++) {
            if (frames.get(i).range().overlaps(range)) {
                live = new ArrayList<>(live);
                live.set(i, frames.get(i).asOverwritten());
            }
        }
        List<Slot> dead = new ArrayList<>(ghosts);
        dead.removeIf(ghost -> ghost.range().overlaps(range));
        return new ThreadView(tid, info, state, live, dead);
    }

    /// Pops the innermost call or delivery. An interrupted call such as `raise` is popped with it, unless SP shows
    /// that the thread is still in that call.
    ThreadView afterReturn(boolean handler) {
        int keep = lastOf(handler ? Slot.Kind.KERNEL : Slot.Kind.CALL);
        if (keep < 0 || keep < lastOf(Slot.Kind.KERNEL)) {
            return this;
        }
        while (keep > 0
                && frames.get(keep - 1).kind() == Slot.Kind.PASSING
                && frames.get(keep - 1).range().base() != state.sp()) {
            keep--;
        }
        return keepOutermost(keep);
    }

    /// Pops all but the given number of outermost handlers. A jump out of every handler pops the script's calls too,
    /// because the lab calls `sigsetjmp` before any of them.
    ThreadView afterJump(int handlers) {
        int keep = 0;
        for (int kept = 0; keep < frames.size(); keep++) {
            Slot.Kind kind = frames.get(keep).kind();
            boolean scriptCall = handlers == 0 && (kind == Slot.Kind.CALL || kind == Slot.Kind.PASSING);
            if (scriptCall || (kind == Slot.Kind.KERNEL && ++kept > handlers)) {
                break;
            }
        }
        return keepOutermost(keep);
    }

    private ThreadView keepOutermost(int count) {
        List<Slot> dead = new ArrayList<>();
        for (Slot slot : frames.subList(count, frames.size())) {
            if (slot.kind() != Slot.Kind.PASSING
                    && !slot.overwritten()
                    && slot.range().size() > 0) {
                dead.add(slot);
            }
        }
        dead.addAll(ghosts);
        return new ThreadView(
                tid, info, state, frames.subList(0, count), dead.subList(0, Math.min(dead.size(), MAX_DEAD_FRAMES)));
    }

    /// Whether this is one of the threads that the JVM runs virtual threads on, whether or not it runs one now.
    public boolean isCarrier() {
        return RecordedNames.isCarrier(info.name());
    }

    /// Whether this is the first thread of a traced program's child process.
    public boolean isChildProcess() {
        return RecordedNames.isChildProcess(info.name());
    }
}
