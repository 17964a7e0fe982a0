package altstack.replay;

import java.util.List;

/// A stack that no thread is running on, with the frames that it had when it was last seen.
///
/// @param frames outermost first. They include those of the handlers that interrupted its code, which may lie on an
///     alternate stack.
public record SuspendedStack(OrdinaryStack stack, List<Slot> frames) {
    public SuspendedStack {
        frames = List.copyOf(frames);
    }

    public boolean hasHandlers() {
        return frames.stream().anyMatch(slot -> slot.kind() == Slot.Kind.KERNEL);
    }
}
