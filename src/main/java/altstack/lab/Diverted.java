package altstack.lab;

import altstack.recording.Signal;

/// A request did not run to its end, because a signal arrived. The worker is waiting in the handler.
final class Diverted extends RuntimeException {
    private final transient Signal signal;
    private final long frame;

    Diverted(Signal signal, long frame) {
        super(signal + " arrived", null, false, false);
        this.signal = signal;
        this.frame = frame;
    }

    Signal signal() {
        return signal;
    }

    /// The address of the kernel's frame.
    long frame() {
        return frame;
    }
}
