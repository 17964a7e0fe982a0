package altstack.recording;

import static java.lang.System.Logger.Level.DEBUG;
import static java.lang.System.Logger.Level.ERROR;
import static java.lang.System.Logger.Level.WARNING;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;

/// Turns a failure into a message for the user, who is never shown a stack trace unasked.
///
/// A failure is an internal error, which is a bug in AltStack, unless it is bad input, something that this machine
/// cannot do, or a lack of memory.
public final class Failures {
    private static final System.Logger LOG = System.getLogger(Failures.class.getName());

    private Failures() {}

    /// Logs a failure that is about to be shown, and returns its message. The stack trace of an internal error is
    /// also saved to a file in the state folder, and the message names that file.
    public static String report(Throwable failure) {
        String message = describe(failure);
        if (!isInternal(unwrapped(failure))) {
            LOG.log(DEBUG, message, failure);
            return message;
        }
        LOG.log(ERROR, "internal error", failure);
        try {
            Path file = ErrorFiles.save(XdgFolders.state(System.getenv()).resolve("errors"), failure);
            return message + ". To report it, send the file " + file;
        } catch (IOException | InvalidPathException e) {
            LOG.log(WARNING, "the stack trace could not be saved", e);
            return message + ". Its details could not be saved. To see them, start AltStack with --debug";
        }
    }

    /// The message alone. Unlike `report`, this logs and saves nothing.
    public static String describe(Throwable failure) {
        Throwable cause = unwrapped(failure);
        if (isInternal(cause)) {
            return "something went wrong inside AltStack: " + cause + place(cause);
        }
        return cause instanceof OutOfMemoryError
                ? "there is not enough memory for that."
                : String.valueOf(cause.getMessage());
    }

    /// The stack trace with its causes, as the JVM would print it.
    public static String stackTrace(Throwable failure) {
        StringWriter text = new StringWriter();
        failure.printStackTrace(new PrintWriter(text));
        return text.toString();
    }

    /// Throws what a background task threw if it is bad input. Anything else is returned for the caller to throw.
    public static UnavailableException rethrown(ExecutionException failure) throws InputException {
        return switch (failure.getCause()) {
            case InputException bad -> throw bad;
            case UnavailableException missing -> missing;
            case null, default -> new UnavailableException(report(failure));
        };
    }

    private static boolean isInternal(Throwable failure) {
        return !(failure instanceof InputException
                || failure instanceof UnavailableException
                || failure instanceof OutOfMemoryError);
    }

    private static Throwable unwrapped(Throwable failure) {
        boolean wrapper = failure instanceof CompletionException || failure instanceof ExecutionException;
        return wrapper && failure.getCause() instanceof Throwable cause ? unwrapped(cause) : failure;
    }

    private static String place(Throwable failure) {
        return Arrays.stream(failure.getStackTrace())
                .filter(frame -> frame.getClassName().startsWith("altstack."))
                .findFirst()
                .map(frame -> " (" + frame.getFileName() + ", line " + frame.getLineNumber() + ")")
                .orElse("");
    }
}
