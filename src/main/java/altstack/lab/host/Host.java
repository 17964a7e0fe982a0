package altstack.lab.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import altstack.linux.Constants;
import altstack.linux.Downcalls;
import altstack.linux.Libc;
import java.io.IOException;
import java.nio.ByteBuffer;

/// Sets the process up, says where everything is, and then only rings doorbells.
///
/// Each byte on standard input is the number of a mailbox that holds a request. Each byte on
/// standard output, after the first line, says that a worker has replied.
public final class Host {
    /// The mailboxes come first. The lab uses the rest, which takes no memory until it is written.
    public static final int SHARED_BYTES = 320 << 20;

    private static final int SIGKILL = 9;
    private static final int SIGNALS = 64;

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
        Downcalls c = new Downcalls();
        ByteBuffer text = Downcalls.buffer(Mailbox.PAGE);
        c.require(Libc.PRCTL, Constants.PR_SET_PDEATHSIG, SIGKILL);
        c.require(Libc.SETRLIMIT, Constants.RLIMIT_CORE, Downcalls.address(text));
        // Its own group keeps the terminal's Ctrl-C away, and lets SIGTSTP stop it as it would a C program.
        c.require(Libc.SETPGID, 0, 0);

        long library = c.call(Libc.DLOPEN, string(text, libraryPath), Constants.RTLD_NOW)
                .value();
        long labEnter = library == 0
                ? 0
                : c.call(Libc.DLSYM, library, string(text, "lab_enter")).value();
        if (labEnter == 0) {
            throw new IOException(
                    libraryPath + " cannot be loaded. Delete it and start ./altstack again to rebuild it");
        }
        long shared = c.require(Libc.MEMFD_CREATE, string(text, "altstack"), 0);
        c.require(Libc.FTRUNCATE, shared, SHARED_BYTES);
        int bytes = Mailbox.COUNT * Mailbox.PAGE;
        long base = c.require(
                Libc.MMAP, 0, bytes, Constants.PROT_READ | Constants.PROT_WRITE, Constants.MAP_SHARED, shared, 0);
        Host host = new Host(Downcalls.at(base, bytes), labEnter);
        host.start(c, Mailbox.HELPER, false);

        // The JVM handles SIGSEGV and six other signals. A lesson must meet what a C program meets.
        for (int signal = 1; signal <= SIGNALS; signal++) {
            c.call(Libc.SIGNAL, signal, Constants.SIG_DFL);
        }

        StringBuilder greeting = new StringBuilder()
                .append(shared)
                .append(' ')
                .append(base)
                .append(' ')
                .append(library);
        for (Libc function : Libc.values()) {
            greeting.append(' ').append(function.address());
        }
        System.out.println(greeting);

        text.putLong(0, 1);
        for (int index = System.in.read(); index >= 0; index = System.in.read()) {
            c.require(
                    Libc.WRITE,
                    new Mailbox(host.mailboxes, index).get("doorbell"),
                    Downcalls.address(text),
                    Long.BYTES);
        }
    }

    /// Starts a worker as a child of the calling thread.
    void start(Downcalls c, int index, boolean virtual) {
        Mailbox box = new Mailbox(mailboxes, index);
        box.set("doorbell", c.require(Libc.EVENTFD, 0, 0));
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
