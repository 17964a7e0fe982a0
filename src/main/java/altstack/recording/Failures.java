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
}
