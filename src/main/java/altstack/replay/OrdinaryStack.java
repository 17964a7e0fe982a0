package altstack.replay;

import altstack.recording.Calls;
import altstack.recording.Fiber;
import altstack.recording.Range;
import altstack.recording.ThreadInfo;
import org.jspecify.annotations.Nullable;

/// A stack that code runs on outside its handlers: a thread's own, or a fiber's.
///
/// @param thread the id of the thread whose own stack it is. It is 0 for a fiber, which any thread may run.
/// @param guardBytes 0 if no guard is known to lie below it
public record OrdinaryStack(int thread, @Nullable Fiber fiber, Range range, long guardBytes) {

    public static OrdinaryStack ownOf(int tid, ThreadInfo info) {
        return new OrdinaryStack(tid, null, info.stack(), info.guardBytes());
    }

    /// The stack that a backtrace of the given thread names.
    static OrdinaryStack of(int tid, Calls calls) {
        return new OrdinaryStack(calls.fiber() == null ? tid : 0, calls.fiber(), calls.stack(), calls.guardBytes());
    }

    /// Whether both are one stack. Its range may differ from one sighting to the next.
    boolean isSameStack(OrdinaryStack other) {
        return (fiber == null || other.fiber == null) ? thread == other.thread : fiber.number() == other.fiber.number();
    }

    /// Whether `range` is the stack's real extent, and not just the part in which frames were seen.
    public boolean isSized() {
        return fiber == null || fiber.sized();
    }

    /// The stack with its guard.
    public Range reach() {
        return Range.between(range.base() - guardBytes, range.top());
    }
}
