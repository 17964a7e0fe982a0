package altstack.recording;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeName;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// One thing that happened. Each is a step of its own, except a [Remark].
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
public sealed interface Event {

    /// A thread is seen for the first time.
    @JsonTypeName("ThreadStarted")
    record ThreadStarted(@JsonProperty("thread") ThreadInfo thread) implements Event {}

    /// The script goes on in a thread that already exists.
    @JsonTypeName("ThreadSwitched")
    record ThreadSwitched() implements Event {}

    /// A virtual thread left the carrier `from` and woke on another.
    @JsonTypeName("Migrated")
    record Migrated(
            @JsonProperty("from") int from,
            @JsonProperty("to") ThreadInfo to) implements Event {}

    /// A traced thread made another thread or a process. The entry belongs to the new one.
    @JsonTypeName("Spawned")
    record Spawned(
            @JsonProperty("kind") Kind kind,
            @JsonProperty("parent") int parent,
            @JsonProperty("thread") ThreadInfo thread)
            implements Event {
        public enum Kind {
            @JsonProperty("THREAD")
            THREAD,
            @JsonProperty("FORK")
            FORK,
            @JsonProperty("VFORK")
            VFORK
        }
    }

    /// A traced process became another program, with one thread.
    @JsonTypeName("Execed")
    record Execed(
            @JsonProperty("program") String program,
            @JsonProperty("thread") ThreadInfo thread) implements Event {}

    @JsonTypeName("ThreadEnded")
    record ThreadEnded() implements Event {}

    @JsonTypeName("Allocated")
    record Allocated(@JsonProperty("region") Region region) implements Event {}

    /// @param returned the region was a local variable of this function, which has returned
    @JsonTypeName("Freed")
    record Freed(
            @JsonProperty("region") Region region,
            @JsonProperty("returned") @Nullable String returned) implements Event {}

    /// `sigaltstack(requested, &old)`. A call that fails leaves `old` unwritten.
    @JsonTypeName("StackCall")
    record StackCall(
            @JsonProperty("requested") @Nullable StackT requested,
            @JsonProperty("old") @Nullable StackT old,
            @JsonProperty("errno") @Nullable String errno)
            implements Event {}

    @JsonTypeName("ActionCall")
    record ActionCall(
            @JsonProperty("requested") Action requested,
            @JsonProperty("errno") @Nullable String errno) implements Event {}

    /// `pthread_sigmask`. It has a `frame` if a signal interrupted it.
    @JsonTypeName("MaskCall")
    record MaskCall(
            @JsonProperty("block") boolean block,
            @JsonProperty("signals") SignalSet signals,
            @JsonProperty("frame") @Nullable Frame frame)
            implements Event {}

    /// `raise`. It has a `frame` if a signal interrupted it.
    @JsonTypeName("Raised")
    record Raised(
            @JsonProperty("signal") Signal signal,
            @JsonProperty("frame") @Nullable Frame frame) implements Event {}

    @JsonTypeName("Called")
    record Called(@JsonProperty("frame") Frame frame) implements Event {}

    /// The stack pointer ran out of the memory that it may write.
    @JsonTypeName("Overflowed")
    record Overflowed(@JsonProperty("frame") Frame frame) implements Event {}

    /// The CPU refused an instruction. It has a `frame` if the lab's process lived to show it.
    @JsonTypeName("Faulted")
    record Faulted(
            @JsonProperty("signal") Signal signal,
            @JsonProperty("address") @Hex long address,
            @JsonProperty("frame") @Nullable Frame frame,
            @JsonProperty("reason") @Nullable Reason reason)
            implements Event {
        /// What the tracer found to be wrong with the address.
        public enum Reason {
            @JsonProperty("UNMAPPED")
            UNMAPPED,
            @JsonProperty("READ_ONLY")
            READ_ONLY,
            @JsonProperty("PROTECTED")
            PROTECTED,
            /// The thread tried to run it.
            @JsonProperty("NOT_CODE")
            NOT_CODE,
            /// The kernel names no address, as for a pointer that lies outside the address space.
            @JsonProperty("NO_ADDRESS")
            NO_ADDRESS,
            /// The same, for the address that a function returns to.
            @JsonProperty("BAD_RETURN")
            BAD_RETURN
        }
    }

    /// A signal reached a traced thread that has no handler for it.
    @JsonTypeName("Arrived")
    record Arrived(
            @JsonProperty("signal") Signal signal,
            @JsonProperty("info") KernelFrame.Info info) implements Event {}

    /// The kernel pushed a frame.
    ///
    /// @param action the action that was in force
    /// @param handler absent if another delivery came before the handler's first instruction
    /// @param reset the kernel put the default action back, as `SA_RESETHAND` asks
    /// @param peak how deep a traced handler was seen to go
    @JsonTypeName("Delivered")
    record Delivered(
            @JsonProperty("action") Action action,
            @JsonProperty("frame") KernelFrame frame,
            @JsonProperty("handler") @Nullable Frame handler,
            @JsonProperty("reset") boolean reset,
            @JsonProperty("peak") @Nullable Peak peak)
            implements Event {}

    /// @param exact every instruction was watched, so that this is not just a lower bound
    record Peak(
            @JsonProperty("lowest") @Hex long lowest,
            @JsonProperty("exact") boolean exact) {}

    /// The handler of an earlier delivery gets its turn.
    @JsonTypeName("HandlerStarted")
    record HandlerStarted(@JsonProperty("handler") Frame handler) implements Event {}

    /// The kernel had nowhere to put the frame. That is inferred from the SIGSEGV that follows.
    ///
    /// @param wanted from where the frame would have begun down to where it would have ended
    @JsonTypeName("Undelivered")
    record Undelivered(
            @JsonProperty("signal") Signal signal,
            @JsonProperty("wanted") Range wanted) implements Event {}

    /// The innermost call or handler returned.
    @JsonTypeName("Returned")
    record Returned(@JsonProperty("handler") boolean handler) implements Event {}

    /// The thread left handlers or calls without returning, as `siglongjmp` does.
    ///
    /// @param handlers how many it is still in
    @JsonTypeName("Jumped")
    record Jumped(@JsonProperty("handlers") int handlers) implements Event {}

    /// What the kernel told a forked child, after `exec` if that is set.
    @JsonTypeName("ChildReported")
    record ChildReported(
            @JsonProperty("exec") boolean exec,
            @JsonProperty("pid") int pid,
            @JsonProperty("stack") StackT stack,
            @JsonProperty("blocked") SignalSet blocked)
            implements Event {}

    /// @param lastWords what the C library printed as it aborted, if anything
    @JsonTypeName("Ended")
    record Ended(
            @JsonProperty("outcome") Outcome outcome,
            @JsonProperty("last_words") String lastWords) implements Event {}

    /// The script's own words.
    sealed interface Narration extends Event {
        String text();
    }

    @JsonTypeName("Said")
    record Said(@JsonProperty("text") String text) implements Narration {}

    @JsonTypeName("Asked")
    record Asked(@JsonProperty("text") String text) implements Narration {}

    @JsonTypeName("Concluded")
    record Concluded(@JsonProperty("text") String text) implements Narration {}

    /// Belongs to the step before it.
    sealed interface Remark extends Event {}

    /// An `expect` line, and what was captured in its place.
    @JsonTypeName("Checked")
    record Checked(
            @JsonProperty("expected") String expected,
            @JsonProperty("held") boolean held,
            @JsonProperty("found") String found)
            implements Remark {}

    /// What the tracer found at the addresses that a program has just registered.
    ///
    /// @param memory what kind of memory it is, such as `the heap`
    /// @param writable whether all of it can be written
    /// @param caller the source file or the library that made the call
    @JsonTypeName("Surveyed")
    record Surveyed(
            @JsonProperty("region") Region region,
            @JsonProperty("memory") String memory,
            @JsonProperty("writable") boolean writable,
            @JsonProperty("caller") String caller)
            implements Remark {}

    /// A traced program was started with this signal ignored.
    @JsonTypeName("Inherited")
    record Inherited(@JsonProperty("action") Action action) implements Remark {}

    /// The answer to the last question.
    @JsonTypeName("Settled")
    record Settled(@JsonProperty("choices") List<Choice> choices) implements Remark {
        public Settled {
            choices = List.copyOf(choices);
        }
    }

    record Choice(
            @JsonProperty("text") String text,
            @JsonProperty("held") boolean held) {}
}
