package altstack.lab;

import static java.nio.charset.StandardCharsets.UTF_8;

import altstack.lab.host.Mailbox;
import altstack.linux.Caller;
import altstack.linux.Constants;
import altstack.linux.Libc;
import altstack.linux.NativeParts;
import altstack.linux.Result;
import altstack.linux.Struct;
import altstack.linux.Structs;
import altstack.linux.arch.Architecture;
import altstack.recording.Errno;
import altstack.recording.Event.ChildReported;
import altstack.recording.Signal;
import altstack.recording.SignalSet;
import altstack.recording.ThreadState;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.IntSupplier;

/// The lab's end of one worker thread's mailbox.
final class Worker implements Caller {
    private static final int SCRATCH = 512;

    private final HostLink host;
    private final Mailbox box;
    private final int index;
    private int free = SCRATCH;

    /// How many calls and handlers the thread is waiting in. With none, it is in Java.
    private IntSupplier depth = () -> 0;

    Worker(HostLink host, Mailbox box, int index) {
        this.host = host;
        this.box = box;
        this.index = index;
    }

    void trackDepth(IntSupplier frames) {
        depth = frames;
    }

    boolean inJava() {
        return depth.getAsInt() == 0;
    }

    /// @throws Diverted if the thread ends up in a handler instead
    /// @throws HostDiedException if the process does not survive
    void request(Mailbox.Request request, long... args) {
        box.set("depth", 0);
        box.set("deepest", box.get("sp"));
        box.post(request, args);
        host.process().exchange(index);
        if (box.get("reply") == Mailbox.Reply.IN_HANDLER.ordinal()) {
            throw new Diverted(
                    new Signal((int) box.get("signal")),
                    Architecture.current().signalFrames().around(box.get("context")));
        }
    }

    @Override
    public Result call(Libc function, long... args) {
        boolean mayDeliver =
                function == Libc.RAISE || (function == Libc.PTHREAD_SIGMASK && args[0] != Constants.SIG_BLOCK);
        box.set("function", host.addressOf(function));
        request(inJava() && !mayDeliver ? Mailbox.Request.DOWNCALL : Mailbox.Request.CALL, args);
        return new Result(box.get("result"), (int) box.get("error"));
    }

    @Override
    public long pass(ByteBuffer struct) {
        int length = struct.capacity();
        int offset = free + length > Mailbox.PAGE ? SCRATCH : free;
        box.page().put(offset, struct, 0, length);
        free = (offset + length + 15) & -16;
        return host.addressOf(index * Mailbox.PAGE + offset);
    }

    long pass(String text) {
        return pass(ByteBuffer.wrap((text + "\0").getBytes(UTF_8)));
    }

    @Override
    public ByteBuffer passed(long address) {
        return Struct.from(box.page(), (int) (address - host.addressOf(index * Mailbox.PAGE)));
    }

    /// What the kernel said at the last reply.
    ThreadState state() {
        return view("state");
    }

    private ThreadState view(String field) {
        ByteBuffer view = Mailbox.LAYOUT.field(box.page(), field);
        return new ThreadState(
                box.get("sp"),
                Structs.readStack(Mailbox.SIGNAL_STATE.field(view, "stack")),
                new SignalSet(Mailbox.SIGNAL_STATE.getLong(view, "blocked")),
                new SignalSet(Mailbox.SIGNAL_STATE.getLong(view, "pending")),
                false);
    }

    /// The lowest stack pointer of the last request. It can be read after the host has died.
    long deepest() {
        return box.get("deepest");
    }

    long recursions() {
        return box.get("depth");
    }

    /// Forks, and waits until the child has reported and gone.
    void fork(boolean exec) {
        box.set("error", 0);
        if (!exec) {
            request(Mailbox.Request.FORK);
            return;
        }
        long program = pass(NativeParts.file("after-exec").toString());
        ByteBuffer argv = ByteBuffer.allocate(4 * Long.BYTES).order(ByteOrder.nativeOrder());
        argv.putLong(program).putLong(pass(Long.toString(host.descriptor())));
        argv.putLong(pass(Integer.toString(index * Mailbox.PAGE + Mailbox.LAYOUT.offset("child"))));
        request(Mailbox.Request.FORK, program, pass(argv));
    }

    ChildReported child(boolean exec) {
        if (box.get("error") != 0) {
            throw new IllegalStateException(
                    (exec ? "exec" : "fork") + " failed with " + Errno.nameOf((int) box.get("error")));
        }
        ThreadState child = view("child");
        return new ChildReported(exec, (int) box.get("child_pid"), child.stack(), child.blocked());
    }
}
