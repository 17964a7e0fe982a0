package altstack.recording;

import com.fasterxml.jackson.annotation.JsonProperty;

/// How a traced thread got out of a handler.
///
/// @param function the library function that it used, such as `longjmp`, `swapcontext` or `__cxa_throw`
/// @param inferred the call was not seen, but it is the only such function that the handler's file refers to
public record Means(
        @JsonProperty("function") String function,
        @JsonProperty("inferred") boolean inferred) {
    public boolean throwsException() {
        return function.startsWith("__cxa_") || function.startsWith("_Unwind_");
    }
}
