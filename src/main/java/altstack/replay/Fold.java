package altstack.replay;

import altstack.recording.Action;
import altstack.recording.Calls;
import altstack.recording.Entry;
import altstack.recording.Event.ActionCall;
import altstack.recording.Event.Allocated;
import altstack.recording.Event.Arrived;
import altstack.recording.Event.Called;
import altstack.recording.Event.Checked;
import altstack.recording.Event.ChildReported;
import altstack.recording.Event.Delivered;
import altstack.recording.Event.Ended;
import altstack.recording.Event.Execed;
import altstack.recording.Event.Faulted;
import altstack.recording.Event.Freed;
import altstack.recording.Event.HandlerStarted;
import altstack.recording.Event.Inherited;
import altstack.recording.Event.Jumped;
import altstack.recording.Event.MaskCall;
import altstack.recording.Event.Migrated;
import altstack.recording.Event.Narration;
import altstack.recording.Event.Overflowed;
import altstack.recording.Event.Raised;
import altstack.recording.Event.Returned;
import altstack.recording.Event.Settled;
import altstack.recording.Event.Spawned;
import altstack.recording.Event.StackCall;
import altstack.recording.Event.Surveyed;
import altstack.recording.Event.ThreadEnded;
import altstack.recording.Event.ThreadStarted;
import altstack.recording.Event.ThreadSwitched;
import altstack.recording.Event.Undelivered;
import altstack.recording.Frame;
import altstack.recording.Range;
import altstack.recording.Region;
import altstack.recording.ThreadInfo;
import altstack.recording.ThreadState;
import altstack.recording.Wear;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// What one entry does to a process.
final class Fold {
    /// Beyond this many regions, the oldest that nobody has registered is forgotten.
    private static final int MAX_IDLE_REGIONS = 32;

    private Fold() {}

    static ProcessView apply(ProcessView before, Entry entry, int step) {
        boolean leaves = entry.event() instanceof Returned || entry.event() instanceof Jumped;
        ProcessView process = withThread(before, entry, step);
        process = leaves ? process : unwound(process, entry, step);
        ThreadView thread = process.thread(entry.thread()).orElse(null);
        if (thread == null) {
            return process;
        }
        process = switch (entry.event()) {
            case Allocated(Region region) -> allocate(process, RegionView.fresh(region, thread.tid()));
            case Surveyed survey -> allocate(process, RegionView.fresh(survey.region(), thread.tid()));
            case Freed freed -> process.withRegion(freed.region().range().base(), RegionView::asFreed);
            case ActionCall call -> call.errno() == null ? process.with(call.requested()) : process;
            case Inherited(Action action) -> process.with(action);
            case MaskCall call -> passing(process, thread, step, call.frame());
            case Raised raised -> passing(process, thread, step, raised.frame());
            case Faulted fault -> passing(process, thread, step, fault.frame());
            case Overflowed overflow -> process.traced() ? process : passing(process, thread, step, overflow.frame());
            case Called call -> process.with(thread.push(Slot.of(step, Slot.Kind.CALL, call.frame())));
            case Delivered delivery -> deliver(process, thread, step, delivery);
            case HandlerStarted start -> process.with(thread.push(Slot.of(step, Slot.Kind.HANDLER, start.handler())));
            case Returned(boolean handler) -> process.with(thread.afterReturn(handler));
            case Jumped(int handlers) -> process.with(thread.afterJump(handlers));
            case Ended ended -> process.with(ended);
            case ThreadStarted _, ThreadSwitched _, Migrated _, Spawned _, Execed _, ThreadEnded _ -> process;
            case StackCall _, Arrived _, Undelivered _, ChildReported _, Narration _, Checked _, Settled _ -> process;
        };
        return withWear(
                leaves ? unwound(process, entry, step) : process,
                entry,
                thread.state().sp());
    }

    private static ProcessView withThread(ProcessView process, Entry entry, int step) {
        ThreadState state = entry.state();
        if (state == null) {
            return process;
        }
        int tid = entry.thread();
        return switch (entry.event()) {
            case ThreadStarted(ThreadInfo info) -> process.with(ThreadView.started(step, tid, info, state));
            case Spawned spawn
            when process.thread(tid).isEmpty() -> process.with(ThreadView.started(step, tid, spawn.thread(), state));
            case Execed exec ->
                process.actions().values().stream()
                        .filter(Action::ignores)
                        .reduce(
                                ProcessView.empty(process.id(), process.traced())
                                        .with(ThreadView.started(step, tid, exec.thread(), state)),
                                ProcessView::with,
                                (one, _) -> one);
            case Migrated(int from, ThreadInfo to) ->
                process.thread(from)
                        .map(old -> process.with(old.abandoned()))
                        .orElse(process)
                        .with(ThreadView.started(step, tid, to, state));
            default ->
                process.thread(tid)
                        .map(thread -> process.with(thread.with(state)))
                        .orElse(process);
        };
    }

    private static ProcessView unwound(ProcessView process, Entry entry, int step) {
        Calls calls = entry.calls();
        return calls == null
                ? process
                : process.thread(entry.thread())
                        .map(thread -> process.with(thread.unwound(step, calls)))
                        .orElse(process);
    }

    /// A freed region stays until its memory is used again, because it may still be registered.
    private static ProcessView allocate(ProcessView process, RegionView fresh) {
        Range range = fresh.region().range();
        if (process.traced()
                && process.regions().stream()
                        .anyMatch(view -> !view.freed() && view.region().range().equals(range))) {
            return process;
        }
        List<RegionView> regions = new ArrayList<>(process.regions());
        regions.removeIf(view -> view.region().range().overlaps(range)
                && (view.region().range().base() == range.base() || !process.isRegistered(view)));
        if (regions.size() > MAX_IDLE_REGIONS + process.threads().size()) {
            regions.stream()
                    .filter(view -> !process.isRegistered(view))
                    .findFirst()
                    .ifPresent(regions::remove);
        }
        regions.add(fresh);
        return process.withRegions(Collections.unmodifiableList(regions));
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
        if (under == null
                || sp >= under.lowest()
                || process.thread(entry.thread())
                        .orElseThrow()
                        .innermost(Slot.Kind.KERNEL)
                        .isEmpty()) {
            return process;
        }
        return process.withRegion(under.region().range().base(), view -> view.reached(sp));
    }
}
