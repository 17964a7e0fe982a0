package altstack.recording;

import com.fasterxml.jackson.annotation.JsonProperty;

/// A thread's stack pointer, and the kernel's answers about it.
///
/// @param inferred the thread could not be asked at this moment, so the values were worked out from
///     a kernel frame or from its last answers
public record ThreadState(
        @JsonProperty("sp") @Hex long sp,
        @JsonProperty("stack") StackT stack,
        @JsonProperty("blocked") SignalSet blocked,
        @JsonProperty("pending") SignalSet pending,
        @JsonProperty("inferred") boolean inferred) {

    /// The same thread after its stack pointer has moved, with no chance to ask again.
    public ThreadState movedTo(long stackPointer) {
        return new ThreadState(stackPointer, stack.seenFrom(stackPointer), blocked, pending, true);
    }

    public ThreadState assuming(SignalSet nowBlocked, SignalSet nowPending) {
        return new ThreadState(sp, stack, nowBlocked, nowPending, true);
    }
}
