package altstack.tracer;

import altstack.recording.KernelFrame;
import altstack.recording.Region;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/// One delivery, from the handler's first instruction until it is left.
final class Handling {

    /// A call made while stepping.
    static final class Call {
        final long top;
        boolean shown;
        String name = "";

        Call(long top, boolean shown) {
            this.top = top;
            this.shown = shown;
        }
    }

    final KernelFrame frame;
    final String handler;

    /// Where its `Delivered` entry is, or -1 in a forked child, whose parent owns that.
    final int entry;

    /// The line and the calls that it interrupted.
    final int interruptedLine;

    final Log.@Nullable Recorded interrupted;

    /// The region that the frame is on, and how its lower edge looked as the handler began.
    @Nullable
    Region region;

    ByteBuffer edge = ByteBuffer.allocate(0);

    long lowest;
    boolean stepping;
    boolean everStepped;
    int steps;
    long lastIp;
    long lastSp;

    /// Innermost first.
    final Deque<Call> calls = new ArrayDeque<>();

    int shownCalls;

    /// The entry of the newest frame, whose size is not known until something else happens, or -1.
    int growing = -1;

    long growingTop;
    long growingLowest;
    int growingCount;
    String growingName = "";
    boolean finished;

    /// Another signal came before the handler's first instruction.
    boolean postponed;

    /// The thread was not stopped at the handler's first instruction.
    boolean inferred;

    Handling(KernelFrame frame, String handler, int entry, int interruptedLine, Log.@Nullable Recorded interrupted) {
        this.frame = frame;
        this.handler = handler;
        this.entry = entry;
        this.interruptedLine = interruptedLine;
        this.interrupted = interrupted;
        lowest = address();
    }

    long address() {
        return frame.range().base();
    }

    void grow(int index, long top, long sp) {
        growing = index;
        growingTop = top;
        growingLowest = sp;
        growingCount = 1;
        growingName = "";
    }

    Handling inChild() {
        Handling copy = new Handling(frame, handler, -1, interruptedLine, null);
        copy.region = region;
        return copy;
    }
}
