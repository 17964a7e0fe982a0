package altstack.recording;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The functions that a traced thread is in, from unwinding its stack.
///
/// @param stack the stack that the thread runs on outside its handlers
/// @param guardBytes 0 if no guard is known to lie below that stack
/// @param kept how many of the outermost frames are as they were, and are not repeated
/// @param frames the rest of those entered since the innermost live delivery, outermost first
/// @param fiber present if `stack` is not the thread's own
public record Calls(
        @JsonProperty("stack") Range stack,
        @JsonProperty("guard_bytes") long guardBytes,
        @JsonProperty("kept") int kept,
        @JsonProperty("frames") List<Frame> frames,
        @JsonProperty("fiber") @Nullable Fiber fiber) {
    public Calls(Range stack, long guardBytes, int kept, List<Frame> frames) {
        this(stack, guardBytes, kept, frames, null);
    }

    public Calls {
        frames = List.copyOf(frames);
        if (guardBytes < 0 || guardBytes > stack.base()) {
            throw new IllegalArgumentException("a guard cannot have " + guardBytes + " bytes");
        }
    }
}
