package altstack.linux;

import altstack.recording.Errno;
import altstack.recording.KernelFrame;
import altstack.recording.Outcome;
import altstack.recording.Signal;
import altstack.recording.SignalSet;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;

/// `ptrace` and `waitpid` for one tracing thread, which is the only thread that may use them.
///
/// A tracee can be killed at any moment, even while it is stopped. Requests then fail with `ESRCH`,
/// which is not an error here: its death is the next thing that `waitpid` reports.
public final class Ptrace {
    private static final int OPTIONS = Constants.PTRACE_O_TRACESYSGOOD
            | Constants.PTRACE_O_TRACEFORK
            | Constants.PTRACE_O_TRACEVFORK
            | Constants.PTRACE_O_TRACECLONE
            | Constants.PTRACE_O_TRACEEXEC
            | Constants.PTRACE_O_TRACESECCOMP
            | Constants.PTRACE_O_EXITKILL;

    /// Only this thread's own tracees: the JVM's other children are waited for elsewhere.
    private static final int OWN_TRACEES = Constants.WALL | Constants.WNOTHREAD;

    /// Waking a sleeping CPU costs more than a stop itself, so a busy tracee is awaited awake.
    private static final long SPIN_NANOS = Runtime.getRuntime().availableProcessors() > 1 ? 50_000 : 0;

    private static final int BUFFER_BYTES = 1 << 17;
    private static final int PAGE = 4096;
    private static final int SYSCALL_ENTRY = 1;
    private static final int MAX_PEEKED = 32;

    /// What `waitpid` said about a thread.
    public record Status(int tid, int bits) {
        public boolean hasEnded() {
            return (bits & 0xff) != 0x7f;
        }

        public Outcome outcome() {
            return (bits & 0x7f) == 0 ? Outcome.exited((bits >> 8) & 0xff) : Outcome.killedBy(new Signal(bits & 0x7f));
        }

        /// One of `PTRACE_EVENT_…`, or 0.
        public int event() {
            return bits >>> 16;
        }

        public boolean isSystemCall() {
            return (bits & 0x8000) != 0;
        }

        public int signal() {
            return (bits >> 8) & 0x7f;
        }
    }

    private final Downcalls c = new Downcalls();
    private final ByteBuffer buffer = Downcalls.buffer(BUFFER_BYTES);
    private final long address = Downcalls.address(buffer);
    private final ByteBuffer arguments = Downcalls.buffer(16 * (2 + BUFFER_BYTES / PAGE + 1));
    private final long argumentsAddress = Downcalls.address(arguments);
    private boolean memoryRefused;

    public Result seize(int pid) {
        return c.call(Libc.PTRACE, Constants.PTRACE_SEIZE, pid, 0, OPTIONS);
    }

    /// The next stop or end of a thread, or of any tracee for -1. Empty when there is none left.
    public Optional<Status> await(int tid) {
        Result result = new Result(0, 0);
        for (long start = System.nanoTime(); (int) result.value() == 0 && System.nanoTime() - start < SPIN_NANOS; ) {
            result = c.persist(Libc.WAITPID, tid, address, OWN_TRACEES | Constants.WNOHANG);
        }
        if ((int) result.value() == 0) {
            result = c.persist(Libc.WAITPID, tid, address, OWN_TRACEES);
        }
        return result.error() != null
                ? Optional.empty()
                : Optional.of(new Status((int) result.value(), buffer.getInt(0)));
    }

    /// @param request `PTRACE_CONT`, `PTRACE_SYSCALL`, `PTRACE_SINGLESTEP` or `PTRACE_LISTEN`
    /// @param signal the signal to let through, or 0
    public void resume(int request, int tid, int signal) {
        c.call(Libc.PTRACE, request, tid, 0, signal);
    }

    public Optional<Registers> registers(int tid) {
        return fetch(Constants.PTRACE_GETREGS, tid, 0)
                ? Optional.of(new Registers(copy(Amd64.USER_REGS.size())))
                : Optional.empty();
    }

    public KernelFrame.Info signalInfo(int tid) {
        buffer.put(0, new byte[Structs.SIGINFO.size()]);
        fetch(Constants.PTRACE_GETSIGINFO, tid, 0);
        return SignalFrames.info(buffer);
    }

    /// The new thread's id after a clone, or the old one's after an exec.
    public int message(int tid) {
        return fetch(Constants.PTRACE_GETEVENTMSG, tid, 0) ? (int) buffer.getLong(0) : 0;
    }

    public boolean isEnteringSystemCall(int tid) {
        return message(tid) == SYSCALL_ENTRY;
    }

    public SignalSet blocked(int tid) {
        return fetch(Constants.PTRACE_GETSIGMASK, tid, Long.BYTES) ? new SignalSet(buffer.getLong(0)) : SignalSet.NONE;
    }

    public void setBlocked(int tid, SignalSet signals) {
        buffer.putLong(0, signals.bits());
        fetch(Constants.PTRACE_SETSIGMASK, tid, Long.BYTES);
    }

    /// The signals queued for the thread and for its process.
    public SignalSet pending(int tid) {
        SignalSet pending = SignalSet.NONE;
        for (int queue = 0; queue <= Constants.PTRACE_PEEKSIGINFO_SHARED; queue++) {
            arguments.putLong(0, 0).putInt(8, queue).putInt(12, MAX_PEEKED);
            long count = c.call(Libc.PTRACE, Constants.PTRACE_PEEKSIGINFO, tid, argumentsAddress, address)
                    .value();
            for (int i = 0; i < count; i++) {
                pending = pending.with(new Signal(buffer.getInt(i * Structs.SIGINFO.size())));
            }
        }
        return pending;
    }

    /// The memory of a thread's process. It is asked for page by page, because the kernel gives up
    /// on a whole piece if it cannot read the end of it.
    public Memory memory(int tid) {
        return (from, wanted) -> {
            int length = Math.min(wanted, BUFFER_BYTES);
            arguments.putLong(0, address).putLong(8, length);
            int pieces = 0;
            for (long done = 0; done < length; pieces++) {
                long piece = Math.min(length - done, PAGE - ((from + done) & (PAGE - 1)));
                arguments.putLong(16 + 16 * pieces, from + done).putLong(24 + 16 * pieces, piece);
                done += piece;
            }
            Result read = c.call(Libc.PROCESS_VM_READV, tid, argumentsAddress, 1, argumentsAddress + 16, pieces, 0);
            memoryRefused |= Errno.EPERM.name().equals(read.error());
            return copy((int) Math.max(0, read.value()));
        };
    }

    /// Whether the kernel has kept a tracee's memory from us, as it does once the tracee is not dumpable.
    public boolean wasMemoryRefused() {
        return memoryRefused;
    }

    private boolean fetch(int request, int tid, long size) {
        return c.call(Libc.PTRACE, request, tid, size, address).error() == null;
    }

    private ByteBuffer copy(int length) {
        byte[] bytes = new byte[length];
        buffer.get(0, bytes);
        return ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder());
    }
}
