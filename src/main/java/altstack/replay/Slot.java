package altstack.replay;

import altstack.recording.Event.Delivered;
import altstack.recording.Frame;
import altstack.recording.Numbers;
import altstack.recording.Range;
import org.jspecify.annotations.Nullable;

/// Something that lies on a stack: a function's frame, or the kernel's.
///
/// @param step the step that put it there
/// @param delivery present for the kernel's frame, whose `frame` is then named after the signal
/// @param overwritten a later frame has landed on it while it was still needed
public record Slot(
        int step, Kind kind, Frame frame, @Nullable Delivered delivery, boolean overwritten) {
    public enum Kind {
        /// There before the recording began.
        BASE,
        /// Stays until it returns.
        CALL,
        /// Seen only because a signal or the end caught the thread in it.
        PASSING,
        /// Found by unwinding a traced thread, and there until it is unwound again.
        SEEN,
        KERNEL,
        HANDLER
    }

    static Slot of(int step, Kind kind, Frame frame) {
        return new Slot(step, kind, frame, null, false);
    }

    static Slot of(int step, Delivered delivery) {
        Frame frame =
                new Frame(delivery.action().signal().name(), delivery.frame().range(), 1, null);
        return new Slot(step, Kind.KERNEL, frame, delivery, false);
    }

    public Range range() {
        return frame.range();
    }

    /// The same for as long as the frame exists, live or dead.
    public String id() {
        return frame.function() + "@" + Long.toHexString(range().top());
    }

    /// `on_usr1()`, `recurse() × 437` or `Kernel frame · SIGUSR1`
    public String title() {
        if (kind == Kind.KERNEL) {
            return "Kernel frame · " + frame.function();
        }
        String name = frame.callName();
        return frame.count() > 1 ? name + " × " + Numbers.grouped(frame.count()) : name;
    }

    Slot asOverwritten() {
        return new Slot(step, kind, frame, delivery, true);
    }

    Slot reaching(long sp) {
        return new Slot(
                step,
                kind,
                new Frame(frame.function(), Range.between(sp, range().top()), frame.count(), frame.source()),
                delivery,
                overwritten);
    }
}
