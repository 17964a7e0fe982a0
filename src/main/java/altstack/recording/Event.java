package altstack.recording;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// One thing that happened. Each is a step of its own, except a [Remark].
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, property = "type")
public sealed interface Event {

    /// A thread is seen for the first time.
    record ThreadStarted(ThreadInfo thread) implements Event {}

    /// The script goes on in a thread that already exists.
    record ThreadSwitched() implements Event {}

    /// A virtual thread left the carrier `from` and woke on another.
    record Migrated(int from, ThreadInfo to) implements Event {}

    /// A traced thread made another thread or a process. The entry belongs to the new one.
    record Spawned(Kind kind, int parent, ThreadInfo thread) implements Event {
        public enum Kind {
            THREAD,
            FORK,
            VFORK
        }
    }

    /// A traced process became another program, with one thread.
    record Execed(String program, ThreadInfo thread) implements Event {}

    record ThreadEnded() implements Event {}

    record Allocated(Region region) implements Event {}

    /// @param returned the region was a local variable of this function, which has returned
    record Freed(Region region, @Nullable String returned) implements Event {}

    /// `sigaltstack(requested, &old)`. A call that fails leaves `old` unwritten.
    record StackCall(
            @Nullable StackT requested,
            @Nullable StackT old,
            @Nullable String errno) implements Event {}

    record ActionCall(Action requested, @Nullable String errno) implements Event {}

    /// `pthread_sigmask`. It has a `frame` if a signal interrupted it.
    record MaskCall(
            boolean block, SignalSet signals, @Nullable Frame frame) implements Event {}

    /// `raise`. It has a `frame` if a signal interrupted it.
    record Raised(Signal signal, @Nullable Frame frame) implements Event {}

    record Called(Frame frame) implements Event {}

    /// The stack pointer ran out of the memory that it may write.
    record Overflowed(Frame frame) implements Event {}

    /// The CPU refused an instruction. It has a `frame` if the lab's process lived to show it.
    record Faulted(
            Signal signal,
            @Hex long address,
            @Nullable Frame frame,
            @Nullable Reason reason) implements Event {
        /// What the tracer found to be wrong with the address.
        public enum Reason {
            UNMAPPED,
            READ_ONLY,
            PROTECTED,
            /// The thread tried to run it.
            NOT_CODE,
            /// The kernel names no address, as for a pointer that lies outside the address space.
            NO_ADDRESS,
            /// The same, for the address that a function returns to.
            BAD_RETURN
        }
    }

    /// A signal reached a traced thread that has no handler for it.
    record Arrived(Signal signal, KernelFrame.Info info) implements Event {}

    /// The kernel pushed a frame.
    ///
    /// @param action the action that was in force
    /// @param handler absent if another delivery came before the handler's first instruction
    /// @param reset the kernel put the default action back, as `SA_RESETHAND` asks
    /// @param peak how deep a traced handler was seen to go
    record Delivered(
            Action action,
            KernelFrame frame,
            @Nullable Frame handler,
            boolean reset,
            @Nullable Peak peak) implements Event {}

    /// @param exact every instruction was watched, so that this is not just a lower bound
    record Peak(@Hex long lowest, boolean exact) {}

    /// The handler of an earlier delivery gets its turn.
    record HandlerStarted(Frame handler) implements Event {}

    /// The kernel had nowhere to put the frame. That is inferred from the SIGSEGV that follows.
    ///
    /// @param wanted from where the frame would have begun down to where it would have ended
    record Undelivered(Signal signal, Range wanted) implements Event {}

    /// The innermost call or handler returned.
    record Returned(boolean handler) implements Event {}

    /// The thread left handlers or calls without returning, as `siglongjmp` does.
    ///
    /// @param handlers how many it is still in
    record Jumped(int handlers) implements Event {}

    /// What the kernel told a forked child, after `exec` if that is set.
    record ChildReported(boolean exec, int pid, StackT stack, SignalSet blocked) implements Event {}

    /// @param lastWords what the C library printed as it aborted, if anything
    record Ended(Outcome outcome, String lastWords) implements Event {}

    /// The script's own words.
    sealed interface Narration extends Event {
        String text();
    }

    record Said(String text) implements Narration {}

    record Asked(String text) implements Narration {}

    record Concluded(String text) implements Narration {}

    /// Belongs to the step before it.
    sealed interface Remark extends Event {}

    /// An `expect` line, and what was captured in its place.
    record Checked(String expected, boolean held, String found) implements Remark {}

    /// What the tracer found at the addresses that a program has just registered.
    ///
    /// @param memory what kind of memory it is, such as `the heap`
    /// @param writable whether all of it can be written
    /// @param caller the source file or the library that made the call
    record Surveyed(Region region, String memory, boolean writable, String caller) implements Remark {}

    /// A traced program was started with this signal ignored.
    record Inherited(Action action) implements Remark {}

    /// The answer to the last question.
    record Settled(List<Choice> choices) implements Remark {
        public Settled {
            choices = List.copyOf(choices);
        }
    }

    record Choice(String text, boolean held) {}
}
