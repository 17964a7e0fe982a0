package altstack.preferences;

import altstack.recording.AtomicFile;
import altstack.recording.InputException;
import altstack.recording.XdgFolders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/// AltStack's own folders in the user's home, as the XDG Base Directory Specification places them.
/// Neither folder exists until something is written to it.
///
/// @param config holds the settings, and is usually `~/.config/altstack`
/// @param state holds progress and drafts, and is usually `~/.local/state/altstack`
public record UserFolders(Path config, Path state) {

    public static UserFolders of(Map<String, String> environment) {
        return new UserFolders(XdgFolders.config(environment), XdgFolders.state(environment));
    }

    /// Replaces a file in one step, and first makes its folder if that is missing.
    static void write(Path file, String text) throws InputException {
        try {
            Files.createDirectories(file.getParent());
        } catch (IOException e) {
            throw InputException.of(file, "write", e);
        }
        AtomicFile.write(file, text);
    }
}
