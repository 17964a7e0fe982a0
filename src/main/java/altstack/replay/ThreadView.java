package altstack.replay;

import altstack.recording.Event.Delivered;
import altstack.recording.Range;
import altstack.recording.ThreadInfo;
import altstack.recording.ThreadState;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// A thread at one step.
///
/// @param frames the live ones, outermost first
/// @param ghosts frames that have gone and whose memory nothing has used since
public record ThreadView(int tid, ThreadInfo info, ThreadState state, List<Slot> frames, List<Slot> ghosts) {
    private static final int MAX_GHOSTS = 8;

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

    /// The innermost call or delivery: what `return` would leave.
    public Optional<Slot> innermost() {
        return frames.reversed().stream()
                .filter(slot -> slot.kind() == Slot.Kind.CALL || slot.kind() == Slot.Kind.KERNEL)
                .findFirst();
    }

    ThreadView with(ThreadState now) {
        return new ThreadView(tid, info, now, frames, ghosts);
    }

    ThreadView carrying(@Nullable String virtualThread) {
        ThreadInfo now = new ThreadInfo(info.name(), info.stack(), info.guardBytes(), info.frames(), virtualThread);
        return new ThreadView(tid, now, state, frames, ghosts);
    }

    ThreadView push(Slot slot) {
        ThreadView under = landedOnBy(slot.range());
        List<Slot> more = new ArrayList<>(under.frames);
        more.add(slot);
        return new ThreadView(tid, info, state, Collections.unmodifiableList(more), under.ghosts);
    }

    /// Marks the live frames that lie in a range, and forgets the ghosts there.
    ThreadView landedOnBy(Range range) {
        Predicate<Slot> hit = slot -> slot.range().overlaps(range);
        if (frames.stream().noneMatch(hit) && ghosts.stream().noneMatch(hit)) {
            return this;
        }
        return new ThreadView(
                tid,
                info,
                state,
                frames.stream()
                        .map(slot -> hit.test(slot) ? slot.asOverwritten() : slot)
                        .toList(),
                ghosts.stream().filter(hit.negate()).toList());
    }

    /// Leaves the innermost call or delivery, and whatever it interrupted if that has finished too.
    ThreadView afterReturn() {
        int keep = innermost().map(frames::lastIndexOf).orElse(frames.size());
        while (keep > 0
                && frames.get(keep - 1).kind() == Slot.Kind.PASSING
                && frames.get(keep - 1).range().base() != state.sp()) {
            keep--;
        }
        return keepOnly(keep);
    }

    /// Leaves everything that was entered after the frame that the stack pointer is now in.
    ThreadView afterJump() {
        int keep = frames.size();
        while (keep > 0 && frames.get(keep - 1).kind() != Slot.Kind.BASE && !landsIn(frames.get(keep - 1))) {
            keep--;
        }
        return keepOnly(keep);
    }

    private boolean landsIn(Slot slot) {
        return slot.kind() != Slot.Kind.KERNEL && slot.range().contains(state.sp());
    }

    private ThreadView keepOnly(int count) {
        List<Slot> left = frames.subList(count, frames.size());
        List<Slot> dead = Stream.concat(
                        left.stream().filter(slot -> slot.kind() != Slot.Kind.PASSING && !slot.overwritten()),
                        ghosts.stream())
                .limit(MAX_GHOSTS)
                .toList();
        return new ThreadView(tid, info, state, List.copyOf(frames.subList(0, count)), dead);
    }
}
