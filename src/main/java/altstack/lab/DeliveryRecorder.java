package altstack.lab;

import static java.util.Objects.requireNonNull;

import altstack.linux.Constants;
import altstack.linux.SignalCalls;
import altstack.linux.arch.Architecture;
import altstack.recording.Action;
import altstack.recording.ActionFlags;
import altstack.recording.Event.Delivered;
import altstack.recording.Event.HandlerStarted;
import altstack.recording.Frame;
import altstack.recording.KernelFrame;
import altstack.recording.Range;
import altstack.recording.Signal;
import altstack.recording.SignalSet;
import altstack.recording.ThreadState;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/// Turns "the thread is in a handler" into the deliveries that got it there.
final class DeliveryRecorder {

    private record Pushed(Action action, KernelFrame frame) {}

    private final HostLink host;
    private final LabRecorder recorder;
    private final Threads threads;
    private final FailedDeliveryDetector failedDeliveries;

    DeliveryRecorder(HostLink host, LabRecorder recorder, Threads threads, FailedDeliveryDetector failedDeliveries) {
        this.host = host;
        this.recorder = recorder;
        this.threads = threads;
        this.failedDeliveries = failedDeliveries;
    }

    /// What the thread was doing when the first signal arrived.
    ///
    /// @param afterSystemCall it had just asked the kernel for something, and had not faulted
    record Interruption(ThreadState state, boolean afterSystemCall) {}

    /// @param interruption records the interrupted deed, and returns the signals that it made due
    void record(LabThread thread, Diverted diverted, Function<Interruption, SignalSet> interruption) {
        ThreadState now = thread.worker.state();
        List<Pushed> pushed = newFrames(thread, diverted);
        if (pushed.isEmpty()) {
            Frame handler = handlerFrame(
                    requireNonNull(thread.activeFrames.element().delivery).action(), now, diverted.frame());
            var _ = interruption.apply(new Interruption(now.movedTo(diverted.frame()), false));
            thread.activeFrames.element().sp = now.sp();
            recorder.add(thread, new HandlerStarted(handler), now);
            return;
        }
        KernelFrame first = pushed.getFirst().frame();
        SignalSet arrived = signals(pushed);
        boolean afterSystemCall = Architecture.current()
                .followsSystemCall(host, Architecture.current().signalFrames().savedPc(first));
        // A SIGSEGV that the kernel makes up is not pending until the delivery before it has failed.
        SignalSet pending = recorder.state(thread).pending().with(now.pending());
        SignalSet due = interruption.apply(new Interruption(first.stateBefore(pending), afterSystemCall));
        if (arrived.has(Signal.SEGV)) {
            failedDeliveries.explain(thread, due.without(arrived).without(now.pending()));
        }
        for (int i = 0; i < pushed.size(); i++) {
            List<Pushed> later = pushed.subList(i + 1, pushed.size());
            ThreadState state = later.isEmpty()
                    ? now
                    : later.getFirst().frame().stateBefore(now.pending().with(signals(later)));
            enter(thread, pushed.get(i), state, later.isEmpty());
        }
    }

    private void enter(LabThread thread, Pushed pushed, ThreadState state, boolean running) {
        Action action = pushed.action();
        Range frame = pushed.frame().range();
        boolean reset = action.flags().has(ActionFlags.RESETHAND)
                && new SignalCalls(host.helper()).handler(action.signal()) == Constants.SIG_DFL;
        Delivered delivery = new Delivered(
                action, pushed.frame(), running ? handlerFrame(action, state, frame.base()) : null, reset, null);
        LabThread.ActiveFrame active = new LabThread.ActiveFrame(delivery, state.sp(), frame.top());
        for (LabThread other : threads.all()) {
            other.activeFrames.forEach(
                    older -> older.overwritten |= older.range().overlaps(active.range()));
        }
        thread.activeFrames.push(active);
        recorder.add(thread, delivery, state);
    }

    /// The kernel pushes a frame for every signal that is due before it runs any handler. Each later
    /// frame then says that it interrupted the first instruction of the handler before it.
    private List<Pushed> newFrames(LabThread thread, Diverted diverted) {
        List<Pushed> pushed = new ArrayList<>();
        Signal signal = diverted.signal();
        long address = diverted.frame();
        while (thread.activeFrames.isEmpty() || !thread.activeFrames.element().awaitsHandlerAt(address)) {
            Action action = recorder.action(signal);
            KernelFrame frame = Architecture.current()
                    .signalFrames()
                    .decode(host, address, action, host::nameOf, true)
                    .orElseThrow(
                            () -> host.process().abandon("a signal frame was written over before it could be read"));
            pushed.addFirst(new Pushed(action, frame));
            if (!host.isHandler(Architecture.current().signalFrames().savedPc(frame))) {
                break;
            }
            if (thread.activeFrames.size() + pushed.size() >= CommandExecutor.MAX_DEPTH) {
                throw host.process()
                        .abandon("it reached " + CommandExecutor.MAX_DEPTH + " nested calls and handlers, the limit");
            }
            if (frame.range().overlaps(new Range(frame.savedSp(), 1))) {
                throw host.process().abandon("one signal frame landed on another before either handler ran");
            }
            signal = new Signal((int) Architecture.current().signalFrames().savedFirstArgument(frame));
            address = frame.savedSp();
        }
        return pushed;
    }

    private static Frame handlerFrame(Action action, ThreadState state, long kernelFrame) {
        return Frame.of(action.handler(), state.sp(), kernelFrame);
    }

    private static SignalSet signals(List<Pushed> pushed) {
        return SignalSet.of(pushed.stream().map(each -> each.action().signal()).toList());
    }
}
