package altstack.recording;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;

/// The functions that a traced thread is in, from unwinding its stack.
///
/// @param stack the stack that the thread runs on outside its handlers
/// @param guardBytes 0 if that is a stack of the program's own making, whose extent is not known
/// @param kept how many of the outermost frames are as they were, and are not repeated
/// @param frames the rest of those entered since the innermost live delivery, outermost first
public record Calls(
        @JsonProperty("stack") Range stack,
        @JsonProperty("guard_bytes") long guardBytes,
        @JsonProperty("kept") int kept,
        @JsonProperty("frames") List<Frame> frames) {
    public Calls {
        frames = List.copyOf(frames);
        if (guardBytes < 0 || guardBytes > stack.base()) {
            throw new IllegalArgumentException("a guard cannot have " + guardBytes + " bytes");
        }
    }
}
