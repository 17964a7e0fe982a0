package altstack.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import altstack.recording.InputException;
import altstack.recording.Json;
import altstack.recording.Texts;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.text.WordUtils;

/// Standard output and standard error. Text is always UTF-8, and control characters in it are replaced, so that a
/// script or a recording cannot send escape sequences to the terminal.
///
/// @param interactive whether standard error is a terminal, where a progress bar makes sense
record Terminal(PrintWriter out, PrintWriter err, boolean interactive) {
    private static final int WIDTH = 96;

    static Terminal ofProcess() {
        return new Terminal(
                new PrintWriter(new FileOutputStream(FileDescriptor.out), false, UTF_8),
                new PrintWriter(new FileOutputStream(FileDescriptor.err), true, UTF_8),
                targetOf(2).matches("/dev/(pts/|tty).*"));
    }

    /// What a file descriptor is connected to: a path, or something like `pipe:[123]`.
    private static String targetOf(int descriptor) {
        try {
            return Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor))
                    .toString();
        } catch (IOException e) {
            // Other systems have no /proc, and there the stream is treated like a pipe.
            return "";
        }
    }

    /// Fails if standard output is a file that could not be written. A closed pipe is no error, because it only means
    /// that a reader such as `head` has seen enough.
    void requireWritten() throws InputException {
        if (out.checkError() && targetOf(1).startsWith("/")) {
            throw new InputException("standard output could not be written. The disk may be full.");
        }
    }

    /// The same terminal, with what would go to standard output sent to standard error.
    Terminal onStandardError() {
        return new Terminal(err, err, interactive);
    }

    void print(String line) {
        out.println(Texts.printable(line));
    }

    /// Wraps a text, with `lead` before its first line and as many spaces before the others. An indented line of the
    /// text is a command to copy, and is left whole.
    void paragraph(String lead, String text) {
        if (!text.isEmpty()) {
            String newLine = "\n" + " ".repeat(lead.length());
            print(text.lines()
                    .map(line ->
                            line.startsWith(" ") ? line : WordUtils.wrap(line, WIDTH - lead.length(), newLine, false))
                    .collect(joining(newLine, lead, "")));
        }
    }

    void json(Object value) {
        out.println(Json.pretty(value));
    }

    void printError(String message) {
        out.flush();
        err.println("altstack: " + Texts.printable(message));
    }
}
