package altstack.linux.arch;

import altstack.recording.Range;
import java.util.Optional;

/// Where the kernel would put a signal frame.
///
/// @param began the address that it works down from: the top of the alternate stack, or the stack pointer
/// @param frame the handler's first stack pointer
/// @param inBounds false if the kernel would refuse the frame because it sticks out of the alternate stack
public record Placement(long began, long frame, boolean inBounds) {
    /// The memory that the delivery would take. Empty if a wild stack pointer puts it outside the address space.
    public Optional<Range> range() {
        return frame >= 0 && began >= frame && began <= Architecture.current().addressLimit()
                ? Optional.of(Range.between(frame, began))
                : Optional.empty();
    }
}
