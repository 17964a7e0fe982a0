package altstack.cli;

import altstack.recording.Signal;
import altstack.tracer.Tracer;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/// What Ctrl-C and `kill` mean while a program is being traced. Whichever it is, the recording is kept.
///
/// The terminal sends Ctrl-C to the program too, which may have its own use for it. So the trace is
/// stopped only if the program did not get it, or if a second one follows at once.
final class Interrupts implements AutoCloseable {
    private static final long GRACE_MILLIS = 500;
    private static final long DOUBLE_PRESS_NANOS = 1_500_000_000L;

    private final Tracer tracer;
    private final List<Runnable> undo = new ArrayList<>();
    private volatile int stoppedBy;
    private long lastPress = System.nanoTime() - DOUBLE_PRESS_NANOS;
    private long passedOn;

    Interrupts(Tracer tracer) {
        this.tracer = tracer;
        on("INT", this::interrupted);
        on("TERM", () -> stop("SIGTERM"));
        on("HUP", () -> stop("SIGHUP"));
    }

    /// The status of a process that the signal had killed, if one stopped the trace.
    OptionalInt status() {
        return stoppedBy == 0 ? OptionalInt.empty() : OptionalInt.of(128 + stoppedBy);
    }

    private synchronized void interrupted() {
        boolean again = System.nanoTime() - lastPress < DOUBLE_PRESS_NANOS;
        lastPress = System.nanoTime();
        if (again) {
            stop("SIGINT");
        } else {
            CompletableFuture.delayedExecutor(GRACE_MILLIS, TimeUnit.MILLISECONDS)
                    .execute(this::stopUnlessPassedOn);
        }
    }

    private synchronized void stopUnlessPassedOn() {
        if (tracer.interruptsSeen() == passedOn) {
            stop("SIGINT");
        }
        passedOn = tracer.interruptsSeen();
    }

    private void stop(String signal) {
        stoppedBy = Signal.of(signal).number();
        tracer.stop("the trace was interrupted by " + signal);
    }

    /// `sun.misc.Signal` is the JDK's only way to catch a signal, and javac warns of any direct use of it.
    private void on(String name, Runnable action) {
        try {
            Class<?> signalType = Class.forName("sun.misc.Signal");
            Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
            Method handle = signalType.getMethod("handle", signalType, handlerType);
            Object signal = signalType.getConstructor(String.class).newInstance(name);
            Object previous = handle.invoke(
                    null,
                    signal,
                    Proxy.newProxyInstance(
                            Interrupts.class.getClassLoader(), new Class<?>[] {handlerType}, (_, _, _) -> {
                                action.run();
                                return name;
                            }));
            undo.add(() -> invoke(handle, signal, previous));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("this Java cannot catch SIG" + name, e);
        }
    }

    private static void invoke(Method handle, Object signal, Object handler) {
        try {
            handle.invoke(null, signal, handler);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("this Java cannot restore a signal's handler", e);
        }
    }

    @Override
    public void close() {
        undo.forEach(Runnable::run);
    }
}
