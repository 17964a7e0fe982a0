package altstack.replay;

import altstack.recording.Region;
import altstack.recording.Wear;
import org.jspecify.annotations.Nullable;

/// A region at one step.
///
/// @param owner the thread that made it
/// @param lowest the high-water mark: the lowest address that has been used, or the top if none has
/// @param wear the latest reading of the pattern that the region and its neighbour were filled with
/// @param freed whether the memory has stopped being the stack's: it was given back, or has gone to another use
/// @param unmapped whether using it faults. A block from `malloc` stays mapped after `free`, as a local variable does
///     after its function has returned.
/// @param peakExact false if a handler on it was not watched all the way, so that more may have been used
public record RegionView(
        Region region,
        int owner,
        boolean freed,
        long lowest,
        @Nullable Wear wear,
        boolean unmapped,
        boolean peakExact) {

    public RegionView(Region region, int owner, boolean freed, long lowest, @Nullable Wear wear) {
        this(region, owner, freed, lowest, wear, freed && region.kind() != Region.Kind.MALLOC, true);
    }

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

    RegionView withHighWaterMark(long address) {
        return address >= lowest
                ? this
                : new RegionView(region, owner, freed, Math.max(0, address), wear, unmapped, peakExact);
    }

    RegionView withWear(Wear now) {
        return new RegionView(region, owner, freed, lowest, now, unmapped, peakExact).withHighWaterMark(now.lowest());
    }

    RegionView describedAs(Region now) {
        return new RegionView(now, owner, freed, lowest, wear, unmapped, peakExact);
    }

    RegionView asFreed(boolean faults) {
        return new RegionView(region, owner, true, lowest, wear, faults, peakExact);
    }

    RegionView withInexactPeak() {
        return new RegionView(region, owner, freed, lowest, wear, unmapped, false);
    }
}
