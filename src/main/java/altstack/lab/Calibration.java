package altstack.lab;

import altstack.lab.host.Mailbox;
import altstack.linux.Constants;
import altstack.linux.SignalCalls;
import altstack.linux.arch.Architecture;
import altstack.recording.Action;
import altstack.recording.ActionFlags;
import altstack.recording.KernelFrame;
import altstack.recording.Signal;
import altstack.recording.SignalSet;
import altstack.recording.StackT;

/// One real delivery, before the script begins. It warms up the paths that a script will use, and
/// measures the two sizes that the lab needs when a process dies before it can be asked.
///
/// @param fpBytes the size of the floating-point state in a kernel frame
/// @param raiseBytes the stack that `raise` itself uses
record Calibration(int fpBytes, long raiseBytes) {

    static Calibration measure(HostLink host, Worker worker) {
        SignalCalls calls = new SignalCalls(worker);
        Action action = new Action(Signal.USR1, Signal.USR1.labHandler(), ActionFlags.SIGINFO, SignalSet.NONE);
        calls.sigaltstack(StackT.DISABLED);
        calls.sigaction(action, host.handlerAddress(action.handler()));
        long sp = worker.state().sp();
        try {
            calls.raise(Signal.USR1);
        } catch (Diverted diverted) {
            KernelFrame frame = Architecture.current()
                    .signalFrames()
                    .decode(host, diverted.frame(), action, host::nameOf, true)
                    .orElseThrow(() -> new IllegalStateException("this kernel's signal frame has an unknown layout"));
            worker.request(Mailbox.Request.RETURN);
            calls.sigaction(Action.byDefault(Signal.USR1), Constants.SIG_DFL);
            return new Calibration(Architecture.current().signalFrames().fpBytes(frame), sp - frame.savedSp());
        }
        throw new IllegalStateException("a test signal never reached its handler");
    }
}
