package altstack.cli;

import altstack.recording.FileNames;
import altstack.recording.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/// Guards a command's input against its own output.
final class Outputs {
    private Outputs() {}

    /// For a run that cannot be repeated, a bad name must show before it and not after.
    static void requireWritable(@Nullable Path output) throws InputException {
        if (output != null
                && (Files.isDirectory(output)
                        || !Files.isWritable(
                                Files.exists(output)
                                        ? output
                                        : output.toAbsolutePath().getParent()))) {
            throw new InputException(
                    output.toString(), 0, "cannot write it: it is a folder, or its folder is missing or read-only.");
        }
    }

    static void refuseOverwriting(String input, @Nullable Path output) throws InputException {
        Path source = FileNames.path(input);
        try {
            if (output != null && Files.exists(output) && Files.exists(source) && Files.isSameFile(source, output)) {
                throw new InputException(
                        output.toString(),
                        0,
                        "this is the input, and writing to it would destroy it. Choose another name.");
            }
        } catch (IOException e) {
            throw InputException.of(source, "read", e);
        }
    }
}
