package altstack.recording;

/// A thread's stack pointer, and the kernel's answers about it.
///
/// @param inferred the thread could not be asked at this moment, so the values were worked out from
///     a kernel frame or from its last answers
public record ThreadState(@Hex long sp, StackT stack, SignalSet blocked, SignalSet pending, boolean inferred) {

    /// The same thread after its stack pointer has moved, with no chance to ask again.
    public ThreadState movedTo(long stackPointer) {
        return new ThreadState(stackPointer, stack.seenFrom(stackPointer), blocked, pending, true);
    }

    public ThreadState assuming(SignalSet nowBlocked, SignalSet nowPending) {
        return new ThreadState(sp, stack, nowBlocked, nowPending, true);
    }
}
