package altstack.tracer;

import altstack.linux.Amd64;
import altstack.linux.Registers;
import altstack.recording.Calls;
import altstack.recording.Event;
import altstack.recording.Event.Faulted;
import altstack.recording.Event.Faulted.Reason;
import altstack.recording.Event.Overflowed;
import altstack.recording.KernelFrame;
import altstack.recording.Range;
import altstack.recording.Region;
import altstack.recording.Signal;
import org.jspecify.annotations.Nullable;

/// Tells a stack overflow from other faults, and finds out what those were.
final class Faults {
    /// How far from the stack pointer a fault may be and still be the stack's.
    private static final long NEAR = 1 << 16;

    private static final long PAGE = 4096;

    /// A recursion is often caught in a function that it has called.
    private static final int CALLS_BELOW_RECURSION = 8;

    private Faults() {}

    static Event eventFor(Task task, Signal signal, KernelFrame.Info info, Registers registers, Calls calls) {
        boolean segv = signal.equals(Signal.SEGV);
        if (segv && !calls.frames().isEmpty() && isBeyondStack(task, info.address(), registers.sp(), calls)) {
            return new Overflowed(calls.frames().reversed().stream()
                    .limit(CALLS_BELOW_RECURSION)
                    .filter(frame -> frame.count() > 1)
                    .findFirst()
                    .orElse(calls.frames().getLast()));
        }
        return new Faulted(signal, info.address(), null, reason(task, segv, info, registers));
    }

    private static @Nullable Reason reason(Task task, boolean segv, KernelFrame.Info info, Registers registers) {
        if (info.code().equals("SI_KERNEL")) {
            return Amd64.Instruction.at(task.memory, registers.ip()) == Amd64.Instruction.RETURN
                    ? Reason.BAD_RETURN
                    : Reason.NO_ADDRESS;
        } else if (!segv) {
            return null;
        } else if (info.address() == registers.ip()) {
            return Reason.NOT_CODE;
        } else if (!info.code().equals("SEGV_ACCERR")) {
            return Reason.UNMAPPED;
        }
        // Only memory that may be read can be read by us.
        return task.memory.read(info.address(), 1).hasRemaining() ? Reason.READ_ONLY : Reason.PROTECTED;
    }

    /// The address is in or just below the newest frames, and the stack does not reach that far.
    private static boolean isBeyondStack(Task task, long address, long sp, Calls calls) {
        Handling handling = task.handlings.peek();
        Region region = handling == null ? null : handling.region;
        Range stack = region != null ? region.range() : task.home;
        // A region's extent is exact, but for a guard page that was registered with it.
        long slack = region != null ? PAGE : NEAR;
        boolean nearSp = address >= sp - NEAR
                && address
                        < Math.max(sp + NEAR, calls.frames().getLast().range().top());
        return nearSp
                && address < stack.top()
                && sp < stack.top()
                && (address < stack.base() + slack || sp < stack.base())
                && (address >= sp - PAGE || address < stack.base());
    }
}
