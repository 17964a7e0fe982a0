package altstack.cli;

import altstack.recording.Failures;
import altstack.recording.Texts;
import java.io.PrintWriter;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.logging.Formatter;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.SimpleFormatter;

/// Prints each record of the log as a line, followed by its stack trace if it has one.
final class LogPrinter extends Handler {
    private final Formatter messages = new SimpleFormatter();
    private final PrintWriter err;

    LogPrinter(PrintWriter err) {
        this.err = err;
    }

    @Override
    public void publish(LogRecord record) {
        String line = "%tT.%<tL %s [%s] %s: %s\n"
                .formatted(
                        LocalTime.ofInstant(record.getInstant(), ZoneId.systemDefault()),
                        levelName(record.getLevel()),
                        Thread.currentThread().getName(),
                        record.getLoggerName(),
                        messages.formatMessage(record));
        err.print(Texts.printable(line + (record.getThrown() == null ? "" : Failures.stackTrace(record.getThrown()))));
        flush();
    }

    /// The level as `System.Logger` names it: DEBUG for FINE, and ERROR for SEVERE.
    private static String levelName(Level level) {
        for (System.Logger.Level named : System.Logger.Level.values()) {
            if (named.getSeverity() == level.intValue()) {
                return named.getName();
            }
        }
        return level.getName();
    }

    @Override
    public void flush() {
        err.flush();
    }

    @Override
    public void close() {
        flush();
    }
}
