package altstack.lab.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import altstack.linux.Constants;
import altstack.linux.Downcalls;
import altstack.linux.Libc;
import altstack.recording.Signal;
import java.io.IOException;
import java.nio.ByteBuffer;

/// The main class of the host. It sets the process up, prints a [Handshake], and from then on only
/// wakes the worker that the lab names.
///
/// Each byte on standard input is the number of a mailbox that holds a request. Each byte on
/// standard output, after the first line, says that a worker has replied.
public final class Host {
    /// The mailboxes come first. The lab uses the rest, which takes no memory until it is written.
    public static final int SHARED_BYTES = 320 << 20;

    private static final int SIGKILL = 9;

    private final ByteBuffer mailboxes;
    private final long labEnter;

    private Host(ByteBuffer mailboxes, long labEnter) {
        this.mailboxes = mailboxes;
        this.labEnter = labEnter;
    }

    /// @param args the path of the handlers' library
    public static void main(String[] args) {
        try {
            serve(args[0]);
            Runtime.getRuntime().halt(0);
        } catch (IOException | RuntimeException | LinkageError e) {
            System.err.println(e.getMessage());
        }
        Runtime.getRuntime().halt(1);
    }

    private static void serve(String libraryPath) throws IOException {
        Downcalls libc = new Downcalls();
        ByteBuffer scratch = Downcalls.buffer(Mailbox.BYTES);
        libc.require(Libc.PRCTL, Constants.PR_SET_PDEATHSIG, SIGKILL);
        // The buffer is still all zeros, which as a struct rlimit allows no core file.
        libc.require(Libc.SETRLIMIT, Constants.RLIMIT_CORE, Downcalls.address(scratch));
        // A process group of its own keeps the terminal's Ctrl-C away from the host. It also lets SIGTSTP
        // stop it, which the kernel would not do in a group without a parent outside it.
        libc.require(Libc.SETPGID, 0, 0);

        long library = libc.call(Libc.DLOPEN, string(scratch, libraryPath), Constants.RTLD_NOW)
                .value();
        long labEnter = library == 0
                ? 0
                : libc.call(Libc.DLSYM, library, string(scratch, "lab_enter")).value();
        if (labEnter == 0) {
            throw new IOException(
                    libraryPath + " cannot be loaded. Delete it and start ./altstack again to rebuild it");
        }
        long shared = libc.require(Libc.MEMFD_CREATE, string(scratch, "altstack"), 0);
        libc.require(Libc.FTRUNCATE, shared, SHARED_BYTES);
        int bytes = Mailbox.COUNT * Mailbox.BYTES;
        long base = libc.require(
                Libc.MMAP, 0, bytes, Constants.PROT_READ | Constants.PROT_WRITE, Constants.MAP_SHARED, shared, 0);
        Host host = new Host(Downcalls.at(base, bytes), labEnter);
        host.start(libc, Mailbox.HELPER, false);

        // The JVM handles SIGSEGV and six other signals, but a script must start with the default actions, as
        // a C program does. The call fails for the few signals that cannot be changed, which does no harm.
        for (int signal = 1; signal <= Signal.LAST; signal++) {
            libc.call(Libc.SIGNAL, signal, Constants.SIG_DFL);
        }

        System.out.println(Handshake.line(shared, base, library));

        // Adding 1 to a worker's eventfd wakes it.
        scratch.putLong(0, 1);
        for (int index = System.in.read(); index >= 0; index = System.in.read()) {
            libc.require(
                    Libc.WRITE,
                    new Mailbox(host.mailboxes, index).get("doorbell"),
                    Downcalls.address(scratch),
                    Long.BYTES);
        }
    }

    /// Starts a worker as a child of the calling thread.
    void start(Downcalls libc, int index, boolean virtual) {
        Mailbox box = new Mailbox(mailboxes, index);
        box.set("doorbell", libc.require(Libc.EVENTFD, 0, 0));
        Runnable worker = new WorkerLoop(this, box, labEnter);
        if (virtual) {
            Thread.startVirtualThread(worker);
        } else {
            new Thread(worker, "worker").start();
        }
    }

    private static long string(ByteBuffer buffer, String text) {
        buffer.clear().put(text.getBytes(UTF_8)).put((byte) 0);
        return Downcalls.address(buffer.clear());
    }
}
