package altstack.cli;

import altstack.recording.Version;
import java.io.PrintWriter;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/// The log that `--debug` turns on: all of AltStack's records, and those of JavaFX and the JDK from INFO up.
///
/// The rest of AltStack logs through `System.Logger`, which the JDK passes on to `java.util.logging`.
final class DebugLog implements AutoCloseable {
    /// `java.util.logging` holds its loggers weakly, and would forget the level of one that nobody else holds.
    private record Started(Logger logger, Handler printer) {}

    private final PrintWriter err;
    private @Nullable Started started;

    DebugLog(PrintWriter err) {
        this.err = err;
    }

    /// Keeps the log from being printed unless it is started. Call this before anything asks for a logger.
    static void silenceByDefault() {
        System.setProperty("java.util.logging.config.class", SilentLog.class.getName());
    }

    void start() {
        if (started == null) {
            started = new Started(Logger.getLogger("altstack"), new LogPrinter(err));
            started.logger().setLevel(Level.ALL);
            Logger.getLogger("").addHandler(started.printer());
            System.getLogger(DebugLog.class.getName()).log(System.Logger.Level.DEBUG, Version.withPlatform());
        }
    }

    @Override
    public void close() {
        if (started != null) {
            Logger.getLogger("").removeHandler(started.printer());
            started.logger().setLevel(null);
        }
    }
}
