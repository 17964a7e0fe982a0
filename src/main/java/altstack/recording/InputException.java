package altstack.recording;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/// Something that a user typed or opened cannot be used. The message is written for that user.
public final class InputException extends Exception {
    private final String file;
    private final int line;
    private final String reason;

    public InputException(String reason) {
        this("", 0, reason);
    }

    public InputException(String file, int line, String reason) {
        super(place(file, line) + reason);
        this.file = file;
        this.line = line;
        this.reason = reason;
    }

    /// Says why a file could not be read or written.
    public static InputException of(Path file, String verb, IOException failure) {
        String why = switch (failure) {
            case NoSuchFileException _ -> "there is no such file or folder";
            case AccessDeniedException _ -> "permission is denied";
            case FileSystemException e when e.getReason() != null -> e.getReason();
            default -> String.valueOf(failure.getMessage());
        };
        return new InputException(file.toString(), 0, "cannot " + verb + " it: " + why);
    }

    private static String place(String file, int line) {
        if (file.isEmpty()) {
            return line > 0 ? "line " + line + ": " : "";
        }
        return file + (line > 0 ? ":" + line : "") + ": ";
    }

    /// The file at fault, or nothing.
    public String file() {
        return file;
    }

    /// The line at fault, from 1, or 0 if there is none.
    public int line() {
        return line;
    }

    /// The message without file and line.
    public String reason() {
        return reason;
    }

    public InputException at(String file, int line) {
        return new InputException(file, line, reason);
    }
}
