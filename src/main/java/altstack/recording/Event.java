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

    record Allocated(Region region) implements Event {}

    record Freed(Region region) implements Event {}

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

    /// A write through NULL. It has a `frame` if the process lived to show it.
    record Faulted(@Nullable Frame frame) implements Event {}

    /// The kernel pushed a frame.
    ///
    /// @param action the action that was in force
    /// @param handler absent if another delivery came before the handler's first instruction
    /// @param reset the kernel put the default action back, as `SA_RESETHAND` asks
    record Delivered(
            Action action, KernelFrame frame, @Nullable Frame handler, boolean reset) implements Event {}

    /// The handler of an earlier delivery gets its turn.
    record HandlerStarted(Frame handler) implements Event {}

    /// The kernel had nowhere to put the frame. That is inferred from the SIGSEGV that follows.
    ///
    /// @param wanted from where the frame would have begun down to where it would have ended
    record Undelivered(Signal signal, Range wanted) implements Event {}

    /// The innermost call or handler returned.
    record Returned() implements Event {}

    /// `siglongjmp` left every frame below the thread's new stack pointer.
    record Jumped() implements Event {}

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

    /// The answer to the last question.
    record Settled(List<Choice> choices) implements Remark {
        public Settled {
            choices = List.copyOf(choices);
        }
    }

    record Choice(String text, boolean held) {}
}
