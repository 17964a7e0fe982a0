package altstack.replay;

import altstack.recording.Region;
import altstack.recording.Wear;
import org.jspecify.annotations.Nullable;

/// A region at one step.
///
/// @param owner the thread that made it
/// @param lowest the high-water mark: the lowest address that has been used, or the top if none has
/// @param wear the last thing seen of the paint
public record RegionView(
        Region region,
        int owner,
        boolean freed,
        long lowest,
        @Nullable Wear wear) {

    static RegionView fresh(Region region, int owner) {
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

    /// A block that has gone back to `malloc` is still there to be written to.
    boolean isUnmapped() {
        return freed && region.kind() != Region.Kind.MALLOC;
    }

    RegionView reached(long address) {
        return address >= lowest ? this : new RegionView(region, owner, freed, Math.max(0, address), wear);
    }

    RegionView worn(Wear now) {
        return new RegionView(region, owner, freed, lowest, now).reached(now.lowest());
    }

    RegionView asFreed() {
        return new RegionView(region, owner, true, lowest, wear);
    }
}
