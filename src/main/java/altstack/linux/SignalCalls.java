package altstack.linux;

import altstack.recording.Action;
import altstack.recording.Event.ActionCall;
import altstack.recording.Event.StackCall;
import altstack.recording.Signal;
import altstack.recording.SignalSet;
import altstack.recording.StackT;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/// `sigaltstack`, `sigaction`, `pthread_sigmask` and `raise`, with their structs marshalled.
///
/// Each call is written once. The [Caller] decides how it reaches the thread: as a downcall when the
/// thread is in Java, or through its mailbox when it is waiting inside a handler.
public final class SignalCalls {
    private static final long NULL = 0;

    private final Caller thread;

    public SignalCalls(Caller thread) {
        this.thread = thread;
    }

    /// `int sigaltstack(const stack_t *ss, stack_t *oss);`
    ///
    /// With no `ss` it changes nothing and only reports. A call that fails leaves `oss` unwritten.
    public StackCall sigaltstack(@Nullable StackT ss) {
        long newStack = ss == null ? NULL : thread.pass(Structs.of(ss));
        long oldStack = thread.pass(Structs.STACK_T.create());
        String errno = thread.call(Libc.SIGALTSTACK, newStack, oldStack).error();
        return new StackCall(ss, errno == null ? Structs.readStack(thread.passed(oldStack)) : null, errno);
    }

    /// `int sigaction(int sig, const struct sigaction *act, struct sigaction *oact);`
    ///
    /// @param handler the address of the action's function, or `SIG_DFL` or `SIG_IGN`
    public ActionCall sigaction(Action action, long handler) {
        ByteBuffer act = Structs.SIGACTION.create();
        Structs.SIGACTION.putLong(act, "sa_handler", handler);
        Structs.SIGACTION.putLong(act, "sa_mask", action.mask().bits());
        Structs.SIGACTION.putInt(act, "sa_flags", action.flags().bits());
        return new ActionCall(
                action,
                thread.call(Libc.SIGACTION, action.signal().number(), thread.pass(act), NULL)
                        .error());
    }

    /// Asks `sigaction` for the signal's present handler.
    public long handler(Signal signal) {
        long old = thread.pass(Structs.SIGACTION.create());
        thread.call(Libc.SIGACTION, signal.number(), NULL, old).orThrow(Libc.SIGACTION);
        return Structs.SIGACTION.getLong(thread.passed(old), "sa_handler");
    }

    /// `int pthread_sigmask(int how, const sigset_t *set, sigset_t *oset);`
    ///
    /// It fails only for an unknown `how`. A pending signal that it unblocks arrives before it returns.
    public void pthreadSigmask(int how, SignalSet signals) {
        thread.call(
                Libc.PTHREAD_SIGMASK, how, thread.pass(Structs.SIGSET_T.create().putLong(0, signals.bits())), NULL);
    }

    /// `int raise(int sig);` sends the signal to the calling thread. Unless it is blocked, it arrives
    /// before the call returns.
    ///
    /// @return the name of the error, if there was one
    public @Nullable String raise(Signal signal) {
        return thread.call(Libc.RAISE, signal.number()).error();
    }
}
