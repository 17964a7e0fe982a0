package altstack.recording;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// What the kernel pushes before a handler runs, decoded from the stack itself.
///
/// @param range from the handler's first stack pointer up to the red zone, or to the top of the
///     alternate stack if the kernel switched to it
/// @param redZone the bytes skipped below the interrupted stack pointer: 0 after a switch
/// @param info absent without `SA_SIGINFO`, because the kernel then leaves that part unwritten
/// @param stack `uc_stack`: the registration as it was stored, which returning puts back
/// @param interrupted where the saved instruction pointer points, by name
public record KernelFrame(
        @JsonProperty("range") Range range,
        @JsonProperty("red_zone") int redZone,
        @JsonProperty("parts") List<Part> parts,
        @JsonProperty("returns_to") String returnsTo,
        @JsonProperty("info") @Nullable Info info,
        @JsonProperty("registers") List<Register> registers,
        @JsonProperty("saved_sp") @Hex long savedSp,
        @JsonProperty("interrupted") String interrupted,
        @JsonProperty("mask") SignalSet mask,
        @JsonProperty("stack") StackT stack,
        @JsonProperty("bytes") Bytes bytes) {

    public record Part(
            @JsonProperty("name") String name,
            @JsonProperty("offset") int offset,
            @JsonProperty("size") int size) {}

    public record Register(
            @JsonProperty("name") String name,
            @JsonProperty("value") @Hex long value) {}

    /// `siginfo_t`. A fault has an `address`; a signal that was sent has the sender's `pid` and `uid`.
    public record Info(
            @JsonProperty("signo") int signo,
            @JsonProperty("code") String code,
            @JsonProperty("fault") boolean fault,
            @JsonProperty("address") @Hex long address,
            @JsonProperty("pid") int pid,
            @JsonProperty("uid") int uid) {}

    public KernelFrame {
        parts = List.copyOf(parts);
        registers = List.copyOf(registers);
        if (redZone < 0) {
            throw new IllegalArgumentException("a red zone cannot have " + redZone + " bytes");
        }
    }

    /// Whether the kernel started from the top of the alternate stack.
    public boolean switched() {
        return redZone == 0;
    }

    /// The address that the kernel worked down from.
    public long began() {
        return range.top() + redZone;
    }

    /// What the delivery took from the stack, red zone and alignment included.
    public long cost() {
        return range.size() + redZone;
    }

    /// The thread as the kernel saw it just before this delivery. The frame does not say what was pending.
    public ThreadState stateBefore(SignalSet pending) {
        return new ThreadState(savedSp, stack.seenFrom(savedSp), mask, pending, true);
    }
}
