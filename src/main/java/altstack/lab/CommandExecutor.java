package altstack.lab;

import altstack.lab.host.Mailbox;
import altstack.linux.Constants;
import altstack.recording.Action;
import altstack.recording.Event;
import altstack.recording.Event.Allocated;
import altstack.recording.Event.Called;
import altstack.recording.Event.Faulted;
import altstack.recording.Event.Freed;
import altstack.recording.Event.Jumped;
import altstack.recording.Event.MaskCall;
import altstack.recording.Event.Overflowed;
import altstack.recording.Event.Raised;
import altstack.recording.Event.Returned;
import altstack.recording.Event.StackCall;
import altstack.recording.Event.ThreadStarted;
import altstack.recording.Event.ThreadSwitched;
import altstack.recording.Frame;
import altstack.recording.InputException;
import altstack.recording.Machine;
import altstack.recording.Range;
import altstack.recording.Region;
import altstack.recording.Signal;
import altstack.recording.SignalSet;
import altstack.recording.StackT;
import altstack.recording.ThreadState;
import altstack.script.Command;
import altstack.script.Size;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/// Carries out the commands that act on the process, and journals what came of each.
final class CommandExecutor {
    static final int MAX_DEPTH = 200;

    private static final SignalSet FAULT = SignalSet.NONE.with(Signal.SEGV);

    private final HostLink host;
    private final Machine machine;
    private final Regions regions;
    private final Threads threads;
    private final LabRecorder recorder;
    private final FailedDeliveryDetector failedDeliveries;
    private final DeliveryRecorder deliveries;
    private final long raiseBytes;
    private LabThread thread;

    CommandExecutor(HostLink host, Machine machine, Regions regions, Threads threads, LabRecorder recorder) {
        this.host = host;
        this.machine = machine;
        this.regions = regions;
        this.threads = threads;
        this.recorder = recorder;
        thread = threads.start(Command.UseThread.MAIN, false, host.helper(), SignalSet.NONE);
        Calibration calibration = Calibration.measure(host, thread.worker);
        raiseBytes = calibration.raiseBytes();
        failedDeliveries = new FailedDeliveryDetector(recorder, regions, calibration.fpBytes());
        deliveries = new DeliveryRecorder(host, recorder, threads, failedDeliveries);
        recorder.observed(thread, new ThreadStarted(thread.info()));
    }

    LabThread thread() {
        return thread;
    }

    /// @throws HostDiedException once all that led up to the end is in the recorder
    void perform(Command.Deed deed) throws InputException {
        if (thread.activeFrames.size() >= MAX_DEPTH && deed != Command.Plain.RETURN && deed != Command.Plain.LONGJMP) {
            throw new InputException(
                    "calls and handlers can be nested " + MAX_DEPTH + " deep. Use \"return\" or \"longjmp\".");
        }
        try {
            dispatch(deed);
        } catch (Diverted diverted) {
            // The deed itself faulted, because it found no stack left to run on.
            deliveries.record(thread, diverted, moment -> recordOverflow("libc", moment.state()));
        }
    }

    private void dispatch(Command.Deed deed) throws InputException {
        switch (deed) {
            case Command.Alloc alloc ->
                recordHelperEvent(new Allocated(
                        regions.allocate(alloc.region(), alloc.size().on(machine), alloc.kind())));
            case Command.Free free -> free(regions.named(free.region()));
            case Command.SetStack set -> {
                Range range = regions.named(set.region()).range();
                sigaltstack(
                        new StackT(range.base(), set.size() == null ? range.size() : bytes(set.size()), set.flags()));
            }
            case Command.SetAction(Action action) -> {
                long none = action.ignores() ? Constants.SIG_IGN : Constants.SIG_DFL;
                recorder.observed(
                        thread,
                        thread.calls.sigaction(
                                action, action.catches() ? host.handlerAddress(action.handler()) : none));
            }
            case Command.Mask(boolean block, SignalSet signals) -> mask(block, signals);
            case Command.Raise(Signal signal) -> raise(signal);
            case Command.Call(Size size) -> grow("work", Mailbox.Request.PUSH, Math.min(bytes(size), 1L << 40));
            case Command.UseThread use -> useThread(use);
            case Command.Plain plain -> plain(plain);
        }
    }

    private void plain(Command.Plain deed) throws InputException {
        switch (deed) {
            case DISABLE -> sigaltstack(StackT.DISABLED);
            case QUERY -> sigaltstack(null);
            case RESTORE -> {
                if (thread.replaced == null) {
                    throw new InputException(
                            "there is nothing to restore: this thread has not changed its alternate stack yet.");
                }
                sigaltstack(thread.replaced);
            }
            case OVERFLOW -> grow("recurse", Mailbox.Request.OVERFLOW, 0);
            case FAULT -> fault();
            case RETURN -> leave();
            case LONGJMP -> jump();
            case FORK, EXEC -> fork(deed == Command.Plain.EXEC);
            case YIELD -> {
                if (!thread.virtual || !thread.activeFrames.isEmpty()) {
                    throw new InputException(
                            thread.virtual
                                    ? "a virtual thread is pinned to its carrier while it has C frames."
                                            + " Return from them first."
                                    : "only a virtual thread can change carriers."
                                            + " Start one with \"thread v virtual\".");
                }
                recorder.observed(thread, threads.migrate(thread));
            }
        }
    }

    private long bytes(Size size) throws InputException {
        if (size.on(machine) < 0) {
            throw new InputException(size + " is less than zero on this machine.");
        }
        return size.on(machine);
    }

    /// For what the helper did on the thread's behalf, which the thread may not survive.
    private void recordHelperEvent(Event event) {
        try {
            thread.worker.request(Mailbox.Request.REPORT);
            recorder.observed(thread, event);
        } catch (Diverted | HostDiedException e) {
            recorder.add(thread, event, null);
            throw e;
        }
    }

    private void free(Region region) {
        regions.free(region);
        recordHelperEvent(new Freed(region, null));
    }

    private void sigaltstack(@Nullable StackT stack) {
        StackCall call = thread.calls.sigaltstack(stack);
        if (stack != null && call.old() != null) {
            thread.replaced = call.old();
        }
        recorder.observed(thread, call);
    }

    private void mask(boolean block, SignalSet signals) {
        ThreadState before = recorder.state(thread);
        SignalSet blocked =
                block ? before.blocked().with(signals) : before.blocked().without(signals);
        attempt(
                () -> {
                    thread.calls.pthreadSigmask(block ? Constants.SIG_BLOCK : Constants.SIG_UNBLOCK, signals);
                    recorder.observed(thread, new MaskCall(block, signals, null));
                },
                moment -> moment.afterSystemCall()
                        ? record(new MaskCall(block, signals, frame("pthread_sigmask", moment.state())), moment.state())
                        : recordOverflow("pthread_sigmask", moment.state()),
                () -> record(new MaskCall(block, signals, null), before.assuming(blocked, before.pending())));
    }

    private void raise(Signal signal) {
        ThreadState before = recorder.state(thread);
        SignalSet pending = before.pending().with(signal);
        attempt(
                () -> {
                    if (thread.calls.raise(signal) instanceof String errno) {
                        throw new IllegalStateException("raise failed with " + errno);
                    }
                    recorder.observed(thread, new Raised(signal, null));
                },
                moment -> moment.afterSystemCall()
                        ? record(
                                new Raised(signal, frame("raise", moment.state())),
                                moment.state().assuming(before.blocked(), pending))
                        : recordOverflow("raise", moment.state()),
                () -> {
                    ThreadState inRaise =
                            before.movedTo(before.sp() - raiseBytes).assuming(before.blocked(), pending);
                    return record(new Raised(signal, frame("raise", inRaise)), inRaise);
                });
    }

    private void grow(String function, Mailbox.Request request, long bytes) {
        long top = recorder.state(thread).sp();
        attempt(
                () -> {
                    thread.worker.request(request, bytes);
                    long sp = thread.worker.state().sp();
                    thread.activeFrames.push(new LabThread.ActiveFrame(null, sp, top));
                    recorder.observed(thread, new Called(Frame.of(function, sp, top)));
                },
                moment -> recordOverflow(function, moment.state()),
                () -> recordOverflow(function, recorder.state(thread).movedTo(thread.worker.deepest())));
    }

    private void fault() {
        attempt(
                () -> thread.worker.request(Mailbox.Request.FAULT, 0),
                moment -> record(
                                new Faulted(Signal.SEGV, 0, frame("write_through", moment.state()), null),
                                moment.state())
                        .with(FAULT),
                () -> record(new Faulted(Signal.SEGV, 0, null, null), recorder.state(thread))
                        .with(FAULT));
    }

    private void leave() throws InputException {
        if (thread.activeFrames.isEmpty()) {
            throw new InputException("there is nothing to return from: the thread is not in a handler or a call.");
        }
        LabThread.ActiveFrame left = thread.activeFrames.pop();
        ThreadState before = recorder.state(thread);
        Returned returned = new Returned(left.delivery != null);
        ThreadState expected = left.delivery == null
                ? before.movedTo(left.top)
                : left.delivery.frame().stateBefore(before.pending());
        attempt(
                () -> {
                    thread.worker.request(Mailbox.Request.RETURN);
                    if (!thread.activeFrames.isEmpty() && thread.activeFrames.element().jumping) {
                        recorder.add(thread, returned, expected);
                        thread.activeFrames.clear();
                        recorder.observed(thread, new Jumped(0));
                    } else {
                        recorder.observed(thread, returned);
                    }
                    requireAt(thread.expectedSp());
                },
                moment -> {
                    SignalSet due = record(returned, moment.state());
                    if (left.overwritten) {
                        requireAt(expected.sp());
                    }
                    return due;
                },
                () -> left.overwritten ? SignalSet.NONE : record(returned, expected));
    }

    /// Past such a return, the frames on the stack are no longer the ones that the script made.
    private void requireAt(long sp) {
        if (recorder.state(thread).sp() != sp) {
            throw host.process()
                    .abandon("it returned through an overwritten frame, into a function that had already finished");
        }
    }

    private void jump() throws InputException {
        if (thread.activeFrames.isEmpty()) {
            throw new InputException("there is nothing to jump out of: the thread is not in a handler or a call.");
        }
        ThreadState before = recorder.state(thread);
        LabThread.ActiveFrame interrupted = thread.activeFrames.element();
        try {
            thread.worker.request(Mailbox.Request.JUMP);
            thread.activeFrames.clear();
            recorder.observed(thread, new Jumped(0));
        } catch (Diverted diverted) {
            // siglongjmp restores the mask before it jumps, so a pending signal interrupts it on the old stack.
            deliveries.record(thread, diverted, moment -> {
                SignalSet released = before.blocked().without(moment.state().blocked());
                return moment.afterSystemCall()
                        ? record(new MaskCall(false, released, frame("siglongjmp", moment.state())), moment.state())
                        : recordOverflow("siglongjmp", moment.state());
            });
            interrupted.jumping = true;
        }
    }

    private void fork(boolean exec) {
        attempt(
                () -> {
                    thread.worker.fork(exec);
                    recorder.observed(thread, thread.worker.child(exec));
                },
                moment -> record(thread.worker.child(exec), moment.state()),
                () -> SignalSet.NONE);
    }

    private void useThread(Command.UseThread use) throws InputException {
        if (threads.named(use.name()).orElse(null) instanceof LabThread known) {
            if (use.virtual() && !known.virtual) {
                throw new InputException("thread " + known.name + " exists already, and is not virtual.");
            }
            thread = known;
            recordHelperEvent(new ThreadSwitched());
        } else if (threads.all().size() >= Threads.MAX) {
            throw new InputException("a script can have " + Threads.MAX + " threads.");
        } else {
            thread = threads.start(
                    use.name(),
                    use.virtual(),
                    thread.worker,
                    recorder.state(thread).blocked());
            recorder.observed(thread, new ThreadStarted(thread.info()));
        }
    }

    /// Runs a deed that has three possible ends. The last two recorder what the deed got done, and
    /// return the signals that were then due.
    private void attempt(
            Runnable deed, Function<DeliveryRecorder.Interruption, SignalSet> interrupted, Supplier<SignalSet> died) {
        int before = recorder.entries().size();
        try {
            deed.run();
        } catch (Diverted diverted) {
            deliveries.record(thread, diverted, interrupted);
        } catch (HostDiedException gone) {
            if (recorder.entries().size() == before) {
                SignalSet due = died.get();
                if (Signal.SEGV.equals(gone.ending().outcome().signal())) {
                    failedDeliveries.explainDeath(thread, due);
                }
            }
            throw gone;
        }
    }

    private SignalSet record(Event event, ThreadState state) {
        recorder.add(thread, event, state);
        return state.pending();
    }

    private SignalSet recordOverflow(String function, ThreadState state) {
        Range range = Range.between(state.sp(), recorder.state(thread).sp());
        recorder.add(
                thread,
                new Overflowed(new Frame(function, range, Math.max(1, thread.worker.recursions()), null)),
                state);
        return FAULT;
    }

    private Frame frame(String function, ThreadState inside) {
        return Frame.of(function, inside.sp(), recorder.state(thread).sp());
    }
}
