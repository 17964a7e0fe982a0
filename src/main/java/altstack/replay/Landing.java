package altstack.replay;

import altstack.recording.Range;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The memory that a new frame is written to.
///
/// @param stack the alternate stack or the fiber that the frame is on, if the program has set that memory aside
record Landing(Range range, @Nullable Range stack) {

    /// The same frames, with those that this overwrites marked.
    List<Slot> mark(List<Slot> frames) {
        List<Slot> marked = frames;
        for (int i = 0; i < frames.size(); i++) {
            Slot slot = frames.get(i);
            if (!slot.overwritten() && slot.range().overlaps(range) && !hasStackAsLocal(slot)) {
                marked = new ArrayList<>(marked);
                marked.set(i, slot.asOverwritten());
            }
        }
        return marked;
    }

    /// A stack can be a local array. Frames on it do no harm to the function that declares it.
    private boolean hasStackAsLocal(Slot slot) {
        return stack != null
                && slot.kind() != Slot.Kind.KERNEL
                && slot.range().base() <= stack.base()
                && slot.range().top() > stack.top();
    }
}
