package altstack.recording;

import java.util.Arrays;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;

/// Words for a failure, in place of a stack trace.
public final class Failures {
    private Failures() {}

    public static String describe(Throwable failure) {
        return switch (failure) {
            case InputException _, UnavailableException _ -> String.valueOf(failure.getMessage());
            case OutOfMemoryError _ -> "there is not enough memory for that.";
            case CompletionException _, ExecutionException _
            when failure.getCause() != null -> describe(failure.getCause());
            default -> "something went wrong inside AltStack: " + failure + place(failure);
        };
    }

    private static String place(Throwable failure) {
        return Arrays.stream(failure.getStackTrace())
                .filter(frame -> frame.getClassName().startsWith("altstack."))
                .findFirst()
                .map(frame -> " (" + frame.getFileName() + ", line " + frame.getLineNumber() + ")")
                .orElse("");
    }

    /// Throws what a background task threw if the user can act on it, and otherwise wraps it.
    public static UnavailableException rethrown(ExecutionException failure) throws InputException {
        return switch (failure.getCause()) {
            case InputException bad -> throw bad;
            case UnavailableException missing -> missing;
            case null, default -> new UnavailableException(describe(failure));
        };
    }
}
