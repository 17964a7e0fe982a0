package altstack.lab.host;

import altstack.linux.Downcalls;
import altstack.linux.Libc;
import altstack.linux.Result;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/// A worker thread while it is in Java, that is, outside every handler and `call`.
///
/// It waits in `read`, so a virtual thread stays on its carrier until it is told to yield.
final class WorkerLoop implements Runnable {
    private static final int STANDARD_OUTPUT = 1;

    private final Host host;
    private final Mailbox box;
    private final long labEnter;

    WorkerLoop(Host host, Mailbox box, long labEnter) {
        this.host = host;
        this.box = box;
        this.labEnter = labEnter;
    }

    @Override
    public void run() {
        Downcalls c = new Downcalls();
        long address = Downcalls.address(box.page());
        long rings = address + Mailbox.LAYOUT.offset("doorbell_count");
        while (true) {
            if (c.call(Libc.READ, box.get("doorbell"), rings, Long.BYTES).value() == Long.BYTES) {
                serveInJava(c);
                // The C side does what Java has left to it, and asks the kernel for the thread's state.
                c.call(labEnter, address);
                c.call(Libc.WRITE, STANDARD_OUTPUT, rings, 1);
            }
        }
    }

    private void serveInJava(Downcalls c) {
        long[] args = box.args();
        switch (box.request()) {
            case DOWNCALL -> {
                Result result = c.call(box.get("function"), args);
                box.set("result", result.value());
                box.set("error", result.errno());
            }
            case START -> host.start(c, (int) args[0], args[1] == 1);
            case YIELD -> changeCarrier(c);
            default -> {
                // lab_enter does the rest.
            }
        }
    }

    /// Sleeps as any virtual thread might, while another one keeps the old carrier busy.
    private static void changeCarrier(Downcalls c) {
        long old = c.require(Libc.GETTID);
        AtomicBoolean moved = new AtomicBoolean();
        while (c.require(Libc.GETTID) == old) {
            Thread.startVirtualThread(() -> {
                boolean onOldCarrier = new Downcalls().require(Libc.GETTID) == old;
                while (onOldCarrier && !moved.get()) {
                    Thread.onSpinWait();
                }
            });
            LockSupport.parkNanos(1_000_000);
        }
        moved.set(true);
    }
}
