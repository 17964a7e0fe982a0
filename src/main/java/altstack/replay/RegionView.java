package altstack.replay;

import altstack.recording.Region;
import altstack.recording.Wear;
import org.jspecify.annotations.Nullable;

/// A region at one step.
///
/// @param owner the thread that made it
/// @param lowest the high-water mark: the lowest address that has been used, or the top if none has
/// @param wear the latest reading of the pattern that the region and its neighbour were filled with
public record RegionView(
        Region region,
        int owner,
        boolean freed,
        long lowest,
        @Nullable Wear wear) {

    static RegionView unused(Region region, int owner) {
        return new RegionView(region, owner, false, region.range().top(), null);
    }

    public String id() {
        return Place.of(this).id();
    }

    /// The most that has ever been in use, which is more than the size after an overrun.
    public long peakBytes() {
        return region.range().top() - lowest;
    }

    public long damagedBytes() {
        return wear == null ? 0 : wear.damagedBytes();
    }

    /// Whether using the memory faults. A block that was given back with `free` stays mapped, so it does not.
    boolean isUnmapped() {
        return freed && region.kind() != Region.Kind.MALLOC;
    }

    RegionView withHighWaterMark(long address) {
        return address >= lowest ? this : new RegionView(region, owner, freed, Math.max(0, address), wear);
    }

    RegionView withWear(Wear now) {
        return new RegionView(region, owner, freed, lowest, now).withHighWaterMark(now.lowest());
    }

    RegionView describedAs(Region now) {
        return new RegionView(now, owner, freed, lowest, wear);
    }

    RegionView asFreed() {
        return new RegionView(region, owner, true, lowest, wear);
    }
}
