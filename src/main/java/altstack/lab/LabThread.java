package altstack.lab;

import altstack.linux.SignalCalls;
import altstack.recording.Event.Delivered;
import altstack.recording.Range;
import altstack.recording.StackT;
import altstack.recording.ThreadInfo;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// A worker as a script knows it: its name, its kernel thread, and the frames that it is waiting in.
final class LabThread {

    /// A `call`, or a delivery with its handler.
    static final class ActiveFrame {
        final @Nullable Delivered delivery;

        /// Where the thread waits in it. Equal to the kernel frame's address until the handler starts.
        long sp;

        final long top;
        boolean overwritten;

        /// A signal interrupted its `siglongjmp`, which goes on once that handler has returned.
        boolean jumping;

        ActiveFrame(@Nullable Delivered delivery, long sp, long top) {
            this.delivery = delivery;
            this.sp = sp;
            this.top = top;
        }

        Range range() {
            return Range.between(sp, top);
        }

        boolean awaitsHandlerAt(long frame) {
            return delivery != null && sp == frame && delivery.frame().range().base() == frame;
        }
    }

    final String name;
    final boolean virtual;
    final Worker worker;
    final SignalCalls calls;
    final Deque<ActiveFrame> activeFrames = new ArrayDeque<>();

    /// What `sigaltstack restore` puts back: `old` from the last call that changed the stack.
    @Nullable
    StackT replaced;

    private int tid;
    private ThreadInfo info;
    private long restingSp;

    LabThread(String name, boolean virtual, Worker worker, int tid, ThreadInfo info) {
        this.name = name;
        this.virtual = virtual;
        this.worker = worker;
        this.calls = new SignalCalls(worker);
        this.tid = tid;
        this.info = info;
        this.restingSp = worker.state().sp();
        worker.trackDepth(activeFrames::size);
    }

    void moveTo(int carrier, ThreadInfo carrierInfo) {
        tid = carrier;
        info = carrierInfo;
        restingSp = worker.state().sp();
    }

    int tid() {
        return tid;
    }

    ThreadInfo info() {
        return info;
    }

    /// Where the thread should be waiting, if nothing has written over its frames.
    long expectedSp() {
        return activeFrames.isEmpty() ? restingSp : activeFrames.element().sp;
    }

    /// The live deliveries, innermost first.
    List<Delivered> deliveries() {
        return activeFrames.stream()
                .map(active -> active.delivery)
                .filter(Objects::nonNull)
                .toList();
    }
}
