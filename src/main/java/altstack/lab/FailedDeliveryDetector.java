package altstack.lab;

import altstack.linux.arch.Architecture;
import altstack.linux.arch.Placement;
import altstack.recording.Action;
import altstack.recording.Event.Undelivered;
import altstack.recording.Range;
import altstack.recording.Signal;
import altstack.recording.SignalSet;
import altstack.recording.ThreadState;
import java.util.Optional;

/// Explains a SIGSEGV that came in place of another signal.
///
/// A delivery that fails leaves no frame to read. So this repeats the kernel's arithmetic, with the
/// frame size measured on this machine, and reports a failure only where the frame cannot have fitted.
final class FailedDeliveryDetector {
    private final LabRecorder recorder;
    private final Regions regions;
    private final int fpBytes;

    FailedDeliveryDetector(LabRecorder recorder, Regions regions, int fpBytes) {
        this.recorder = recorder;
        this.regions = regions;
        this.fpBytes = fpBytes;
    }

    /// Records the first of the signals that had a handler and no room for its frame.
    boolean explain(LabThread thread, SignalSet due) {
        ThreadState state = recorder.state(thread);
        for (Signal signal : due.without(state.blocked()).signals()) {
            Action action = recorder.action(signal);
            if (action.catches() && misfit(thread, state, action).orElse(null) instanceof Range wanted) {
                SignalSet pending = state.pending().without(SignalSet.NONE.with(signal));
                recorder.add(thread, new Undelivered(signal, wanted), state.assuming(state.blocked(), pending));
                return true;
            }
        }
        return false;
    }

    /// After a death by SIGSEGV, which may have been a second failure: that of its own frame.
    void explainDeath(LabThread thread, SignalSet due) {
        if (explain(thread, due) && !due.has(Signal.SEGV)) {
            explain(thread, SignalSet.NONE.with(Signal.SEGV));
        }
    }

    private Optional<Range> misfit(LabThread thread, ThreadState state, Action action) {
        Placement placement = Architecture.current().signalFrames().place(state.stack(), state.sp(), action, fpBytes);
        if (placement.frame() < 0 || placement.began() > 1L << 56) {
            return Optional.empty();
        }
        Range wanted = Range.between(placement.frame(), placement.began());
        boolean writable = thread.info().stack().contains(wanted.base()) || regions.isWritable(wanted);
        return placement.inBounds() && writable ? Optional.empty() : Optional.of(wanted);
    }
}
