package altstack.diagram;

import altstack.replay.Place;
import altstack.replay.ProcessView;
import altstack.replay.RegionView;
import altstack.replay.Slot;
import altstack.replay.ThreadView;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// One stack as the stage shows it: a thread's own stack, or a region of memory allocated for an alternate one.
///
/// @param region absent for a thread's stack
/// @param thread the thread whose stack it is, or the one that has the region registered
/// @param slots the live frames of every thread that lie on it, oldest first
record Column(
        Place place,
        @Nullable RegionView region,
        @Nullable ThreadView thread,
        List<Slot> slots,
        List<Slot> poppedFrames) {

    /// The columns of a process, each thread followed by the regions that it made.
    static List<Column> of(ProcessView process) {
        List<Column> columns = new ArrayList<>();
        Map<String, List<Slot>> live = byPlace(process, ThreadView::frames);
        Map<String, List<Slot>> popped = byPlace(process, ThreadView::ghosts);
        List<RegionView> regions = new ArrayList<>(process.regions());
        BiConsumer<Place, @Nullable RegionView> add = (place, region) -> columns.add(new Column(
                place,
                region,
                threadOf(process, place),
                live.getOrDefault(place.id(), List.of()),
                popped.getOrDefault(place.id(), List.of())));
        for (ThreadView thread : process.threads()) {
            add.accept(Place.of(thread), null);
            regions.stream()
                    .filter(region -> region.owner() == thread.tid())
                    .forEach(region -> add.accept(Place.of(region), region));
            regions.removeIf(region -> region.owner() == thread.tid());
        }
        regions.forEach(region -> add.accept(Place.of(region), region));
        return columns;
    }

    private static Map<String, List<Slot>> byPlace(ProcessView process, Function<ThreadView, List<Slot>> slots) {
        Map<String, List<Slot>> byPlace = new HashMap<>();
        for (ThreadView thread : process.threads()) {
            for (Slot slot : slots.apply(thread)) {
                process.placeOf(slot.range().top())
                        .ifPresent(place -> byPlace.computeIfAbsent(place.id(), _ -> new ArrayList<>())
                                .add(slot));
            }
        }
        byPlace.values().forEach(list -> list.sort(Comparator.comparingInt(Slot::step)));
        return byPlace;
    }

    private static @Nullable ThreadView threadOf(ProcessView process, Place place) {
        return process.threads().stream()
                .filter(thread -> place.alternate()
                        ? thread.state().stack().enabled()
                                && thread.state().stack().sp() == place.range().base()
                        : Place.of(thread).id().equals(place.id()))
                .findFirst()
                .orElse(null);
    }

    String id() {
        return place.id();
    }

    /// Names the column's shapes. Unlike [#id], it holds no address or thread id, so it stays the same when a
    /// script is run again in a fresh process, and the picture can move smoothly to the branch.
    String key() {
        return (place.alternate() ? "region " : "thread ") + place.name();
    }

    long base() {
        return place.range().base();
    }

    /// The highest address to draw. That lies above the region if the program registered a larger size than it
    /// allocated, and a frame then landed there.
    long top() {
        return slots.stream()
                .mapToLong(slot -> slot.range().top())
                .reduce(place.range().top(), Math::max);
    }

    /// The lowest address of a live frame, or the top.
    long lowestLive() {
        return slots.stream().mapToLong(slot -> slot.range().base()).reduce(top(), Math::min);
    }

    /// The size of the other data that lies directly below a region which has no guard page next to it.
    long neighbourBytes() {
        return region == null ? 0 : region.region().neighbourBytes();
    }

    long guardBytes() {
        return region != null
                ? region.region().guardBytes()
                : thread == null ? 0 : thread.info().guardBytes();
    }

    boolean hasSkippedGuard() {
        return lowestLive() < base() - neighbourBytes() - guardBytes();
    }

    boolean isFreed() {
        return region != null && region.freed();
    }

    /// Whether it is a region that no thread has registered and no frame lies on.
    boolean isUnusedRegion() {
        return thread == null && slots.isEmpty();
    }

    /// Whether it is a carrier thread that its virtual thread has left. The lab cannot see what the JVM does with
    /// it afterwards.
    boolean isIdleCarrier() {
        return !place.alternate()
                && slots.isEmpty()
                && thread != null
                && thread.info().carries() == null
                && thread.isCarrier();
    }

    /// Whether it is a stack that the program manages by itself, such as a goroutine's. Its size is not known,
    /// and the recording marks it by giving it no guard.
    boolean isProgramManaged() {
        return !place.alternate() && thread != null && thread.info().guardBytes() == 0;
    }
}
