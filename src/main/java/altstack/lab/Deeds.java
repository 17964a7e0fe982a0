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
final class Deeds {
    static final int MAX_DEPTH = 200;

    private static final SignalSet FAULT = SignalSet.NONE.with(Signal.SEGV);

    private final HostLink host;
    private final Machine machine;
    private final Regions regions;
    private final Threads threads;
    private final Journal journal;
    private final LostSignals lost;
    private final Deliveries deliveries;
    private final long raiseBytes;
    private LabThread thread;

    Deeds(HostLink host, Machine machine, Regions regions, Threads threads, Journal journal) {
        this.host = host;
        this.machine = machine;
        this.regions = regions;
        this.threads = threads;
        this.journal = journal;
        thread = threads.start(Command.UseThread.MAIN, false, host.helper(), SignalSet.NONE);
        Calibration calibration = Calibration.measure(host, thread.worker);
        raiseBytes = calibration.raiseBytes();
        lost = new LostSignals(journal, regions, calibration.fpBytes());
        deliveries = new Deliveries(host, journal, threads, lost);
        journal.observed(thread, new ThreadStarted(thread.info()));
    }

    LabThread thread() {
        return thread;
    }

    /// @throws HostGone once all that led up to the end is in the journal
    void perform(Command.Deed deed) throws InputException {
        if (thread.activations.size() >= MAX_DEPTH && deed != Command.Plain.RETURN && deed != Command.Plain.LONGJMP) {
            throw new InputException(
                    "calls and handlers can be nested " + MAX_DEPTH + " deep. Use \"return\" or \"longjmp\".");
        }
        try {
            dispatch(deed);
        } catch (Diverted diverted) {
            // The deed itself faulted, because it found no stack left to run on.
            deliveries.record(thread, diverted, moment -> ranOut("libc", moment.state()));
        }
    }

    private void dispatch(Command.Deed deed) throws InputException {
        switch (deed) {
            case Command.Alloc alloc ->
                aside(new Allocated(
                        regions.allocate(alloc.region(), alloc.size().on(machine), alloc.kind())));
            case Command.Free free -> free(regions.named(free.region()));
            case Command.SetStack set -> {
                Range range = regions.named(set.region()).range();
                sigaltstack(
                        new StackT(range.base(), set.size() == null ? range.size() : bytes(set.size()), set.flags()));
            }
            case Command.SetAction(Action action) -> {
                long none = action.ignores() ? Constants.SIG_IGN : Constants.SIG_DFL;
                journal.observed(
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
                if (!thread.virtual || !thread.activations.isEmpty()) {
                    throw new InputException(
                            thread.virtual
                                    ? "a virtual thread is pinned to its carrier while it has C frames."
                                            + " Return from them first."
                                    : "only a virtual thread can change carriers."
                                            + " Start one with \"thread v virtual\".");
                }
                journal.observed(thread, threads.migrate(thread));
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
    private void aside(Event event) {
        try {
            thread.worker.request(Mailbox.Request.LOOK);
            journal.observed(thread, event);
        } catch (Diverted | HostGone e) {
            journal.add(thread, event, null);
            throw e;
        }
    }

    private void free(Region region) {
        regions.free(region);
        aside(new Freed(region, null));
    }

    private void sigaltstack(@Nullable StackT stack) {
        StackCall call = thread.calls.sigaltstack(stack);
        if (stack != null && call.old() != null) {
            thread.replaced = call.old();
        }
        journal.observed(thread, call);
    }

    private void mask(boolean block, SignalSet signals) {
        ThreadState before = journal.state(thread);
        SignalSet blocked =
                block ? before.blocked().with(signals) : before.blocked().without(signals);
        attempt(
                () -> {
                    thread.calls.pthreadSigmask(block ? Constants.SIG_BLOCK : Constants.SIG_UNBLOCK, signals);
                    journal.observed(thread, new MaskCall(block, signals, null));
                },
                moment -> moment.afterSystemCall()
                        ? note(new MaskCall(block, signals, frame("pthread_sigmask", moment.state())), moment.state())
                        : ranOut("pthread_sigmask", moment.state()),
                () -> note(new MaskCall(block, signals, null), before.assuming(blocked, before.pending())));
    }

    private void raise(Signal signal) {
        ThreadState before = journal.state(thread);
        SignalSet pending = before.pending().with(signal);
        attempt(
                () -> {
                    if (thread.calls.raise(signal) instanceof String errno) {
                        throw new IllegalStateException("raise failed with " + errno);
                    }
                    journal.observed(thread, new Raised(signal, null));
                },
                moment -> moment.afterSystemCall()
                        ? note(
                                new Raised(signal, frame("raise", moment.state())),
                                moment.state().assuming(before.blocked(), pending))
                        : ranOut("raise", moment.state()),
                () -> {
                    ThreadState inRaise =
                            before.movedTo(before.sp() - raiseBytes).assuming(before.blocked(), pending);
                    return note(new Raised(signal, frame("raise", inRaise)), inRaise);
                });
    }

    private void grow(String function, Mailbox.Request request, long bytes) {
        long top = journal.state(thread).sp();
        attempt(
                () -> {
                    thread.worker.request(request, bytes);
                    long sp = thread.worker.state().sp();
                    thread.activations.push(new LabThread.Activation(null, sp, top));
                    journal.observed(thread, new Called(Frame.of(function, sp, top)));
                },
                moment -> ranOut(function, moment.state()),
                () -> ranOut(function, journal.state(thread).movedTo(thread.worker.deepest())));
    }

    private void fault() {
        attempt(
                () -> thread.worker.request(Mailbox.Request.FAULT, 0),
                moment -> note(
                                new Faulted(Signal.SEGV, 0, frame("write_through", moment.state()), null),
                                moment.state())
                        .with(FAULT),
                () -> note(new Faulted(Signal.SEGV, 0, null, null), journal.state(thread))
                        .with(FAULT));
    }

    private void leave() throws InputException {
        if (thread.activations.isEmpty()) {
            throw new InputException("there is nothing to return from: the thread is not in a handler or a call.");
        }
        LabThread.Activation left = thread.activations.pop();
        ThreadState before = journal.state(thread);
        Returned returned = new Returned(left.delivery != null);
        ThreadState expected = left.delivery == null
                ? before.movedTo(left.top)
                : left.delivery.frame().stateBefore(before.pending());
        attempt(
                () -> {
                    thread.worker.request(Mailbox.Request.RETURN);
                    if (!thread.activations.isEmpty() && thread.activations.element().jumping) {
                        journal.add(thread, returned, expected);
                        thread.activations.clear();
                        journal.observed(thread, new Jumped(0));
                    } else {
                        journal.observed(thread, returned);
                    }
                    requireAt(thread.expectedSp());
                },
                moment -> {
                    SignalSet due = note(returned, moment.state());
                    if (left.overwritten) {
                        requireAt(expected.sp());
                    }
                    return due;
                },
                () -> left.overwritten ? SignalSet.NONE : note(returned, expected));
    }

    /// Past such a return, the frames on the stack are no longer the ones that the script made.
    private void requireAt(long sp) {
        if (journal.state(thread).sp() != sp) {
            throw host.process()
                    .abandon("it returned through an overwritten frame, into a function that had already finished");
        }
    }

    private void jump() throws InputException {
        if (thread.activations.isEmpty()) {
            throw new InputException("there is nothing to jump out of: the thread is not in a handler or a call.");
        }
        ThreadState before = journal.state(thread);
        LabThread.Activation interrupted = thread.activations.element();
        try {
            thread.worker.request(Mailbox.Request.JUMP);
            thread.activations.clear();
            journal.observed(thread, new Jumped(0));
        } catch (Diverted diverted) {
            // siglongjmp restores the mask before it jumps, so a pending signal interrupts it on the old stack.
            deliveries.record(thread, diverted, moment -> {
                SignalSet released = before.blocked().without(moment.state().blocked());
                return moment.afterSystemCall()
                        ? note(new MaskCall(false, released, frame("siglongjmp", moment.state())), moment.state())
                        : ranOut("siglongjmp", moment.state());
            });
            interrupted.jumping = true;
        }
    }

    private void fork(boolean exec) {
        attempt(
                () -> {
                    thread.worker.fork(exec);
                    journal.observed(thread, thread.worker.child(exec));
                },
                moment -> note(thread.worker.child(exec), moment.state()),
                () -> SignalSet.NONE);
    }

    private void useThread(Command.UseThread use) throws InputException {
        if (threads.named(use.name()).orElse(null) instanceof LabThread known) {
            if (use.virtual() && !known.virtual) {
                throw new InputException("thread " + known.name + " exists already, and is not virtual.");
            }
            thread = known;
            aside(new ThreadSwitched());
        } else if (threads.all().size() >= Threads.MAX) {
            throw new InputException("a script can have " + Threads.MAX + " threads.");
        } else {
            thread = threads.start(
                    use.name(),
                    use.virtual(),
                    thread.worker,
                    journal.state(thread).blocked());
            journal.observed(thread, new ThreadStarted(thread.info()));
        }
    }

    /// Runs a deed that has three possible ends. The last two journal what the deed got done, and
    /// return the signals that were then due.
    private void attempt(Runnable deed, Function<Deliveries.Moment, SignalSet> interrupted, Supplier<SignalSet> died) {
        int before = journal.entries().size();
        try {
            deed.run();
        } catch (Diverted diverted) {
            deliveries.record(thread, diverted, interrupted);
        } catch (HostGone gone) {
            if (journal.entries().size() == before) {
                SignalSet due = died.get();
                if (Signal.SEGV.equals(gone.ending().outcome().signal())) {
                    lost.explainDeath(thread, due);
                }
            }
            throw gone;
        }
    }

    private SignalSet note(Event event, ThreadState state) {
        journal.add(thread, event, state);
        return state.pending();
    }

    private SignalSet ranOut(String function, ThreadState state) {
        Range range = Range.between(state.sp(), journal.state(thread).sp());
        journal.add(
                thread,
                new Overflowed(new Frame(function, range, Math.max(1, thread.worker.recursions()), null)),
                state);
        return FAULT;
    }

    private Frame frame(String function, ThreadState inside) {
        return Frame.of(function, inside.sp(), journal.state(thread).sp());
    }
}
