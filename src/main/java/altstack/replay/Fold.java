package altstack.replay;

import altstack.recording.Action;
import altstack.recording.Entry;
import altstack.recording.Event.ActionCall;
import altstack.recording.Event.Allocated;
import altstack.recording.Event.Called;
import altstack.recording.Event.ChildReported;
import altstack.recording.Event.Delivered;
import altstack.recording.Event.Ended;
import altstack.recording.Event.Faulted;
import altstack.recording.Event.Freed;
import altstack.recording.Event.HandlerStarted;
import altstack.recording.Event.Jumped;
import altstack.recording.Event.MaskCall;
import altstack.recording.Event.Migrated;
import altstack.recording.Event.Narration;
import altstack.recording.Event.Overflowed;
import altstack.recording.Event.Raised;
import altstack.recording.Event.Remark;
import altstack.recording.Event.Returned;
import altstack.recording.Event.StackCall;
import altstack.recording.Event.ThreadStarted;
import altstack.recording.Event.ThreadSwitched;
import altstack.recording.Event.Undelivered;
import altstack.recording.Frame;
import altstack.recording.Range;
import altstack.recording.Region;
import altstack.recording.ThreadInfo;
import altstack.recording.ThreadState;
import altstack.recording.Wear;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// What one entry does to a process.
final class Fold {
    private Fold() {}

    static ProcessView apply(ProcessView before, Entry entry, int step) {
        ProcessView process = withThread(before, entry, step);
        ThreadView thread = process.thread(entry.thread()).orElse(null);
        if (thread == null) {
            return process;
        }
        process = switch (entry.event()) {
            case Allocated(Region region) -> allocate(process, RegionView.fresh(region, thread.tid()));
            case Freed(Region region) -> process.withRegion(region.range().base(), RegionView::asFreed);
            case ActionCall call -> call.errno() == null ? process.with(call.requested()) : process;
            case MaskCall call -> passing(process, thread, step, call.frame());
            case Raised raised -> passing(process, thread, step, raised.frame());
            case Faulted fault -> passing(process, thread, step, fault.frame());
            case Overflowed overflow -> passing(process, thread, step, overflow.frame());
            case Called call -> process.with(thread.push(Slot.of(step, Slot.Kind.CALL, call.frame())));
            case Delivered delivery -> deliver(process, thread, step, delivery);
            case HandlerStarted start -> process.with(thread.push(Slot.of(step, Slot.Kind.HANDLER, start.handler())));
            case Returned _ -> process.with(thread.afterReturn());
            case Jumped _ -> process.with(thread.afterJump());
            case Ended ended -> process.with(ended);
            case ThreadStarted _,
                    ThreadSwitched _,
                    Migrated _,
                    StackCall _,
                    Undelivered _,
                    ChildReported _,
                    Narration _,
                    Remark _ -> process;
        };
        return withWear(process, entry, thread.state().sp());
    }

    private static ProcessView withThread(ProcessView process, Entry entry, int step) {
        ThreadState state = entry.state();
        if (state == null) {
            return process;
        }
        return switch (entry.event()) {
            case ThreadStarted(ThreadInfo info) -> process.with(ThreadView.started(step, entry.thread(), info, state));
            case Migrated(int from, ThreadInfo to) ->
                process.thread(from)
                        .map(old -> process.with(
                                new ThreadView(from, old.info(), old.state(), List.of(), List.of()).carrying(null)))
                        .orElse(process)
                        .with(ThreadView.started(step, entry.thread(), to, state));
            default ->
                process.thread(entry.thread())
                        .map(thread -> process.with(thread.with(state)))
                        .orElse(process);
        };
    }

    /// A freed region stays until its memory is used again, because it may still be registered.
    private static ProcessView allocate(ProcessView process, RegionView fresh) {
        Stream<RegionView> others = process.regions().stream()
                .filter(view -> !view.region().range().overlaps(fresh.region().range()));
        return process.withRegions(Stream.concat(others, Stream.of(fresh)).toList());
    }

    private static ProcessView passing(ProcessView process, ThreadView thread, int step, @Nullable Frame frame) {
        return frame == null || frame.range().size() == 0
                ? process
                : process.with(thread.push(Slot.of(step, Slot.Kind.PASSING, frame)));
    }

    private static ProcessView deliver(ProcessView before, ThreadView thread, int step, Delivered delivery) {
        ThreadView entered = thread.push(Slot.of(step, delivery));
        if (delivery.handler() != null) {
            entered = entered.push(Slot.of(step, Slot.Kind.HANDLER, delivery.handler()));
        }
        ProcessView process = before;
        if (before.threads().size() > 1 && delivery.frame().switched()) {
            // Two threads may have registered the same memory.
            Range used =
                    Range.between(entered.state().sp(), delivery.frame().range().top());
            process = before.withThreads(before.threads().stream()
                    .map(other -> other.landedOnBy(used))
                    .toList());
        }
        process = process.with(entered);
        return delivery.reset()
                ? process.with(Action.byDefault(delivery.action().signal()))
                : process;
    }

    private static ProcessView withWear(ProcessView before, Entry entry, long sp) {
        ProcessView process = before;
        for (Wear wear : entry.wear()) {
            process = process.withRegion(wear.region(), view -> view.worn(wear));
        }
        RegionView under = process.regionAt(sp).orElse(null);
        return under == null || sp >= under.lowest()
                ? process
                : process.withRegion(under.region().range().base(), view -> view.reached(sp));
    }
}
