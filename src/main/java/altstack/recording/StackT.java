package altstack.recording;

import com.fasterxml.jackson.annotation.JsonProperty;

/// C's `stack_t`: what `sigaltstack` takes and gives back.
public record StackT(
        @JsonProperty("sp") @Hex long sp,
        @JsonProperty("size") long size,
        @JsonProperty("flags") StackFlags flags) {
    public static final StackT DISABLED = new StackT(0, 0, StackFlags.DISABLE);

    public boolean enabled() {
        return !flags.has(StackFlags.DISABLE) && size != 0;
    }

    public long top() {
        return sp + size;
    }

    /// The kernel's whole test for "on the alternate stack". It knows nothing of handlers.
    public boolean holds(long stackPointer) {
        return stackPointer > sp && Long.compareUnsigned(stackPointer - sp, size) <= 0;
    }

    /// What a query would answer for these stored settings, given the stack pointer.
    public StackT seenFrom(long stackPointer) {
        boolean disarms = flags.has(StackFlags.AUTODISARM);
        StackFlags state = size == 0 ? StackFlags.DISABLE : StackFlags.NONE;
        if (holds(stackPointer) && !disarms) {
            state = StackFlags.ONSTACK;
        }
        return new StackT(sp, size, disarms ? state.with(StackFlags.AUTODISARM) : state);
    }

    /// Whether both are the same registration, wherever the thread was standing when it asked.
    public boolean sameAs(StackT other) {
        return seenFrom(0).equals(other.seenFrom(0));
    }
}
