package altstack.diagram;

import altstack.recording.Range;
import altstack.replay.Slot;
import org.jspecify.annotations.Nullable;

/// A stretch of a column's addresses that is drawn as one box.
///
/// @param slot what it shows, for a frame or a ghost
/// @param count how many frames it stands for, if it is a fold
record Band(Kind kind, Range range, @Nullable Slot slot, int count) {
    enum Kind {
        FRAME,
        GHOST,
        RED_ZONE,
        GAP,
        FOLD,
        DAMAGE,
        /// A kernel frame that had no room.
        WANTED
    }

    static final double LOW = 24;
    static final double LINE = 21;
    private static final double PLAIN = 32;
    private static final double SLIVER = 5;
    private static final long SLIVER_BYTES = 64;

    Band(Kind kind, Range range, @Nullable Slot slot) {
        this(kind, range, slot, 1);
    }

    Band over(Range part) {
        return new Band(kind, part, slot, count);
    }

    /// Whether it is all of its frame, or at least the top of it, and so carries the name.
    boolean isHead() {
        return slot == null || slot.range().top() == range.top();
    }

    boolean isKernelFrame() {
        return slot != null && slot.delivery() != null;
    }

    /// Heights grow with the logarithm of the size, so that 24 bytes and 16 KiB are both legible.
    double height(boolean detailed) {
        return switch (kind) {
            case FRAME, GHOST, WANTED -> {
                if (detailed && isKernelFrame() && isHead()) {
                    yield PLAIN + 3 * LINE + 10;
                }
                yield detailed ? PLAIN + Math.clamp(7 * Math.log(range.size() / 32.0) / Math.log(2), 0, 56) : PLAIN;
            }
            case GAP -> range.size() < SLIVER_BYTES ? SLIVER : LOW;
            case RED_ZONE, FOLD, DAMAGE -> LOW + 2;
        };
    }
}
