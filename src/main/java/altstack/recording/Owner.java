package altstack.recording;

import com.fasterxml.jackson.annotation.JsonProperty;

/// Whose code something is. It tells what the user can change from what came with a language or with the system.
///
/// @param name fits into a sentence: `glibc`, `the Go runtime`, `Python`, or a file's name such as `libgc.so.1`
public record Owner(
        @JsonProperty("kind") Kind kind,
        @JsonProperty("name") String name) {
    public enum Kind {
        /// The user's own executable or library, and any code that no evidence assigns to someone else.
        @JsonProperty("PROGRAM")
        PROGRAM,
        /// glibc or musl, the dynamic loader and the vDSO.
        @JsonProperty("C_LIBRARY")
        C_LIBRARY,
        /// A language's runtime and standard library, or a sanitizer.
        @JsonProperty("RUNTIME")
        RUNTIME,
        /// Any other program or library that the distribution installed.
        @JsonProperty("SYSTEM")
        SYSTEM
    }
}
