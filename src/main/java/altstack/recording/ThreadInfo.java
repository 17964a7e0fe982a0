package altstack.recording;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// A kernel thread and its ordinary stack.
///
/// @param frames what was on the stack when the thread was first seen, outermost first
/// @param carries the Java virtual thread that runs on it, if any
public record ThreadInfo(
        @JsonProperty("name") String name,
        @JsonProperty("stack") Range stack,
        @JsonProperty("guard_bytes") long guardBytes,
        @JsonProperty("frames") List<Frame> frames,
        @JsonProperty("carries") @Nullable String carries) {
    /// Starts the name of the first thread of a traced child process.
    public static final String CHILD = "child ";

    public ThreadInfo {
        frames = List.copyOf(frames);
        if (guardBytes < 0 || guardBytes > stack.base()) {
            throw new IllegalArgumentException("a guard cannot have " + guardBytes + " bytes");
        }
    }

    /// The stack with its guard.
    public Range reach() {
        return Range.between(stack.base() - guardBytes, stack.top());
    }
}
