package altstack.lab;

import altstack.recording.Activity;
import altstack.recording.Event.Delivered;
import altstack.recording.StackT;
import altstack.recording.ThreadInfo;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// A worker as a script knows it: its name, its kernel thread, and the frames that it is waiting in.
final class LabThread {

    /// How many calls and handlers a thread may be in at once.
    static final int MAX_DEPTH = 200;

    /// The host's descriptors of a pipe's two ends.
    record Pipe(int readEnd, int writeEnd) {}

    final String name;
    final boolean virtual;
    final Worker worker;

    /// Innermost first.
    final Deque<ActiveFrame> activeFrames = new ArrayDeque<>();

    /// What `sigaltstack restore` puts back: `old` from the last call that changed the stack.
    @Nullable
    StackT previousStack;

    /// The pipe that `read` sleeps on. It is made when it is first needed.
    @Nullable
    Pipe pipe;

    private final long pid;
    private int tid;
    private ThreadInfo info;

    /// The stack pointer that the worker reports while it is in no call or handler.
    private long spInJava;

    LabThread(String name, boolean virtual, Worker worker, long pid, int tid, ThreadInfo info) {
        this.pid = pid;
        this.name = name;
        this.virtual = virtual;
        this.worker = worker;
        this.tid = tid;
        this.info = info;
        this.spInJava = worker.state().sp();
        worker.trackDepth(activeFrames::size);
    }

    /// Notes that a virtual thread now runs on another kernel thread.
    void moveTo(int carrier, ThreadInfo carrierInfo) {
        tid = carrier;
        info = carrierInfo;
        spInJava = worker.state().sp();
    }

    int tid() {
        return tid;
    }

    ThreadInfo info() {
        return info;
    }

    ThreadStatus status() {
        return new ThreadStatus(pid, tid);
    }

    /// What the thread is busy with. It is null while a handler has interrupted that.
    @Nullable
    Activity activity() {
        return activeFrames.isEmpty() ? null : activeFrames.element().activity;
    }

    /// Where the thread should be waiting, if nothing has written over its frames.
    long expectedSp() {
        return activeFrames.isEmpty() ? spInJava : activeFrames.element().sp;
    }

    /// The live deliveries, innermost first.
    List<Delivered> deliveries() {
        return activeFrames.stream()
                .map(active -> active.delivery)
                .filter(Objects::nonNull)
                .toList();
    }
}
