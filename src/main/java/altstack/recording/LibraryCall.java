package altstack.recording;

import com.fasterxml.jackson.annotation.JsonProperty;
import org.jspecify.annotations.Nullable;

/// A call from a traced program's own code into a library.
///
/// @param source the file and line of the call, if they are known
public record LibraryCall(
        @JsonProperty("function") String function,
        @JsonProperty("source") @Nullable String source) {}
