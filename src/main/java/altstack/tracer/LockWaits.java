package altstack.tracer;

import altstack.linux.Constants;
import altstack.linux.arch.Registers;
import altstack.linux.arch.SystemCall;
import altstack.recording.Event.Waiting;
import altstack.recording.LockOwner;
import java.util.Optional;

/// Recognises a thread that is waiting for a lock, and finds out who holds it.
final class LockWaits {
    /// Where glibc's `pthread_mutex_t` keeps the id of the thread that holds it.
    static final int MUTEX_OWNER = 8;

    /// The first word of a glibc lock has this value while a thread waits for it.
    private static final int CONTENDED = 2;

    private static final int OPERATION_BITS = 0x7f;

    private LockWaits() {}

    /// @param call the registers of a thread that is entering a system call, or has been interrupted in one
    static Optional<Waiting> of(TracedThread thread, Registers call) {
        int operation = (int) call.argument(1) & OPERATION_BITS;
        boolean waits = operation == Constants.FUTEX_WAIT
                || operation == Constants.FUTEX_WAIT_BITSET
                || operation == Constants.FUTEX_LOCK_PI;
        if (call.systemCall() != SystemCall.FUTEX || !waits || call.argument(3) != 0) {
            return Optional.empty();
        }
        long lock = call.argument(0);
        int owner = (int) call.argument(2) == CONTENDED ? (int) thread.tracee.word(lock + MUTEX_OWNER) : 0;
        LockOwner holder = LockOwner.UNKNOWN;
        if (owner == thread.tid) {
            holder = LockOwner.THIS_THREAD;
        } else if (thread.process.threads.stream().anyMatch(other -> other.tid == owner)) {
            holder = LockOwner.OTHER_THREAD;
        } else if (thread.process.threads.size() == 1 && (call.argument(1) & Constants.FUTEX_PRIVATE_FLAG) != 0) {
            holder = LockOwner.NO_OTHER_THREAD;
        }
        return Optional.of(new Waiting(lock, holder));
    }
}
