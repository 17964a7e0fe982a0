package altstack.cli;

import altstack.recording.InputException;
import altstack.script.Input;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/// Guards a command's input against its own output.
final class Outputs {
    private Outputs() {}

    static void refuseOverwriting(String input, @Nullable Path output) throws InputException {
        Path source = Input.path(input);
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
