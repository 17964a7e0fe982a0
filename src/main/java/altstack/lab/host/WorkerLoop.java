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
        Downcalls libc = new Downcalls();
        long address = Downcalls.address(box.memory());
        long doorbellCount = address + Mailbox.LAYOUT.offset("doorbell_count");
        while (true) {
            if (libc.call(Libc.READ, box.get("doorbell"), doorbellCount, Long.BYTES)
                            .value()
                    == Long.BYTES) {
                serveInJava(libc);
                // lab_enter serves the requests that need C, and always reports the thread's state.
                libc.call(labEnter, address);
                // Any one byte tells the lab that the reply is ready.
                libc.call(Libc.WRITE, STANDARD_OUTPUT, doorbellCount, 1);
            }
        }
    }

    private void serveInJava(Downcalls libc) {
        long[] args = box.args();
        switch (box.request()) {
            case DOWNCALL -> {
                Result result = libc.call(box.get("function"), args);
                box.set("result", result.value());
                box.set("error", result.errno());
            }
            case START -> host.start(libc, (int) args[0], args[1] == 1);
            case YIELD -> changeCarrier(libc);
            default -> {
                // lab_enter serves the other requests.
            }
        }
    }

    /// Java has no call that moves a virtual thread. So this one sleeps, while other virtual threads try to
    /// occupy its old carrier, until it wakes on a different one.
    private static void changeCarrier(Downcalls libc) {
        long old = libc.require(Libc.GETTID);
        AtomicBoolean moved = new AtomicBoolean();
        while (libc.require(Libc.GETTID) == old) {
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
