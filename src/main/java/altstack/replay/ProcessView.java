package altstack.replay;

import altstack.recording.Action;
import altstack.recording.Event.Ended;
import altstack.recording.Numbers;
import altstack.recording.Range;
import altstack.recording.Signal;
import altstack.recording.StackT;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/// A process at one step.
///
/// @param actions only those that have been set
/// @param ending present once the process has gone
public record ProcessView(
        List<ThreadView> threads,
        List<RegionView> regions,
        SortedMap<Signal, Action> actions,
        @Nullable Ended ending) {
    static final ProcessView EMPTY = new ProcessView(List.of(), List.of(), Collections.emptySortedMap(), null);

    /// A size that was registered too large still ends within the region's last page, or faults.
    private static final int SLACK = 4096;

    public Optional<ThreadView> thread(int tid) {
        for (ThreadView thread : threads) {
            if (thread.tid() == tid) {
                return Optional.of(thread);
            }
        }
        return Optional.empty();
    }

    public Action action(Signal signal) {
        return actions.getOrDefault(signal, Action.byDefault(signal));
    }

    /// The region that a `stack_t` points at, whether or not it is enabled.
    public Optional<RegionView> regionOf(StackT stack) {
        return regions.reversed().stream()
                .filter(view -> view.region().range().base() == stack.sp())
                .findFirst();
    }

    /// The region that a stack pointer is on, or has run off.
    public Optional<RegionView> regionAt(long sp) {
        RegionView near = null;
        for (RegionView view : regions.reversed()) {
            Range range = view.region().range();
            if (sp > range.base() && sp <= range.top()) {
                return Optional.of(view);
            } else if (near == null && sp > view.region().reach().base() && sp <= range.top() + SLACK) {
                near = view;
            }
        }
        boolean onThread = near != null
                && threads.stream().anyMatch(thread -> thread.info().stack().contains(sp - 1));
        return Optional.ofNullable(onThread ? null : near);
    }

    public Optional<Place> placeOf(long sp) {
        return regionAt(sp)
                .map(Place::of)
                .or(() -> threads.stream()
                        .filter(thread -> thread.info().reach().contains(sp - 1))
                        .findFirst()
                        .map(Place::of));
    }

    /// An address relative to its stack if it has one, and in hexadecimal otherwise.
    public String locate(long address) {
        return placeOf(address).map(place -> place.locate(address)).orElse(Numbers.hex(address));
    }

    /// `A, 16,384 bytes`, or `none`
    public String describe(StackT stack) {
        if (stack.size() == 0 && stack.sp() == 0) {
            return "none";
        }
        return nameOf(stack) + ", " + Numbers.bytes(stack.size());
    }

    public String nameOf(StackT stack) {
        return regionOf(stack).map(view -> view.region().name()).orElse(Numbers.hex(stack.sp()));
    }

    ProcessView with(ThreadView thread) {
        List<ThreadView> all = new ArrayList<>(threads);
        int index = 0;
        while (index < all.size() && all.get(index).tid() != thread.tid()) {
            index++;
        }
        if (index < all.size()) {
            all.set(index, thread);
        } else {
            all.add(thread);
        }
        return withThreads(all);
    }

    ProcessView withThreads(List<ThreadView> all) {
        return new ProcessView(Collections.unmodifiableList(all), regions, actions, ending);
    }

    ProcessView withRegions(List<RegionView> all) {
        return new ProcessView(threads, all, actions, ending);
    }

    ProcessView withRegion(long base, UnaryOperator<RegionView> change) {
        return withRegions(regions.stream()
                .map(view -> view.region().range().base() == base ? change.apply(view) : view)
                .toList());
    }

    ProcessView with(Action action) {
        SortedMap<Signal, Action> all = new TreeMap<>(actions);
        all.put(action.signal(), action);
        return new ProcessView(threads, regions, Collections.unmodifiableSortedMap(all), ending);
    }

    ProcessView with(Ended end) {
        return new ProcessView(threads, regions, actions, end);
    }
}
