package altstack.diagram;

import altstack.recording.Range;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/// Divides a column's addresses into bands, and gives each band a height.
///
/// Order and byte counts stay exact. As a column fills up it first drops its ghosts, then the detail
/// of older frames, and at last folds the oldest frames into one band.
final class Bands {
    private static final int RED_ZONE_BYTES = 128;

    /// A stack with less than this left is drawn as full.
    static final long NEARLY_FULL = 512;

    record Placed(Band band, double y, double height) {
        double bottom() {
            return y + height;
        }
    }

    private Bands() {}

    /// Disjoint bands from the top down. Where two things claim the same bytes, the newer has them.
    static List<Band> of(Column column, List<Long> interruptedSps, @Nullable Range wanted) {
        List<Band> claims = new ArrayList<>();
        column.slots().reversed().forEach(slot -> claims.add(new Band(Band.Kind.FRAME, slot.range(), slot)));
        if (wanted != null) {
            claims.add(new Band(Band.Kind.WANTED, wanted, null));
        }
        interruptedSps.stream()
                .filter(sp ->
                        sp - RED_ZONE_BYTES > column.base() + NEARLY_FULL || column.lowestLive() < sp - RED_ZONE_BYTES)
                .forEach(sp ->
                        claims.add(new Band(Band.Kind.RED_ZONE, new Range(sp - RED_ZONE_BYTES, RED_ZONE_BYTES), null)));
        if (column.region() != null && column.region().damagedBytes() > 0) {
            claims.add(new Band(Band.Kind.DAMAGE, Range.between(column.region().lowest(), column.base()), null));
        }
        column.ghosts().stream()
                .filter(ghost -> ghost.range().top() > column.base())
                .forEach(ghost -> claims.add(new Band(
                        Band.Kind.GHOST,
                        Range.between(
                                Math.max(column.base(), ghost.range().base()),
                                ghost.range().top()),
                        ghost)));

        NavigableMap<Long, Band> byTop = new TreeMap<>();
        claims.forEach(claim -> fillIn(byTop, claim));
        return List.copyOf(byTop.descendingMap().values());
    }

    /// Adds the parts of a claim that nothing has yet.
    private static void fillIn(NavigableMap<Long, Band> byTop, Band claim) {
        long from = claim.range().base();
        List<Band> parts = new ArrayList<>();
        for (Band other : byTop.tailMap(from, false).values()) {
            if (other.range().base() >= claim.range().top()) {
                break;
            }
            parts.add(claim.over(Range.between(from, other.range().base())));
            from = other.range().top();
        }
        parts.add(claim.over(Range.between(from, claim.range().top())));
        parts.stream()
                .filter(part -> part.range().size() > 0)
                .forEach(part -> byTop.put(part.range().top(), part));
    }

    /// The bands within a range of addresses, with gaps for what lies between them.
    static List<Band> within(List<Band> bands, Range range) {
        List<Band> inside = new ArrayList<>();
        long top = range.top();
        for (Band band : bands) {
            if (band.range().overlaps(range)) {
                Range part = Range.between(
                        Math.max(range.base(), band.range().base()),
                        Math.min(range.top(), band.range().top()));
                if (part.top() < top) {
                    inside.add(new Band(Band.Kind.GAP, Range.between(part.top(), top), null));
                }
                inside.add(band.over(part));
                top = part.base();
            }
        }
        return inside;
    }

    /// @param fill the last band reaches the bottom, and takes whatever height is left
    static List<Placed> stack(List<Band> all, double y, double room, boolean fill) {
        List<Band> bands = new ArrayList<>(all);
        while (total(bands, 0) > room && !bands.isEmpty() && isSpare(bands.getLast())) {
            bands.removeLast();
        }
        int firstDetailed = 0;
        while (firstDetailed < bands.size() && total(bands, firstDetailed) > room) {
            firstDetailed++;
        }
        while (bands.size() > 1 && bands.size() * Band.LOW > room) {
            fold(bands);
            firstDetailed = bands.size();
        }
        boolean squeezed = total(bands, firstDetailed) > room;
        boolean stretch = fill
                && all.size() > 0
                && !bands.isEmpty()
                && bands.getLast().range().base() == all.getLast().range().base();
        List<Placed> placed = new ArrayList<>();
        double at = y;
        for (int i = 0; i < bands.size(); i++) {
            double height = squeezed ? room / bands.size() : bands.get(i).height(i >= firstDetailed);
            placed.add(new Placed(bands.get(i), at, stretch && i == bands.size() - 1 ? y + room - at : height));
            at += height;
        }
        return placed;
    }

    private static boolean isSpare(Band band) {
        return band.kind() == Band.Kind.GHOST || band.kind() == Band.Kind.GAP;
    }

    private static double total(List<Band> bands, int firstDetailed) {
        double total = 0;
        for (int i = 0; i < bands.size(); i++) {
            total += bands.get(i).height(i >= firstDetailed);
        }
        return total;
    }

    /// Merges two bands near the top, sparing the outermost frame while there is room for it.
    private static void fold(List<Band> bands) {
        int at = bands.size() > 4 ? 1 : 0;
        Band upper = bands.remove(at);
        Band lower = bands.get(at);
        bands.set(
                at,
                new Band(
                        Band.Kind.FOLD,
                        Range.between(lower.range().base(), upper.range().top()),
                        null,
                        frames(upper) + frames(lower)));
    }

    private static int frames(Band band) {
        return band.kind() == Band.Kind.FRAME || band.kind() == Band.Kind.FOLD ? band.count() : 0;
    }
}
