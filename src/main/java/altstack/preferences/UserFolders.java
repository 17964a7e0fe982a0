package altstack.preferences;

import altstack.recording.AtomicFile;
import altstack.recording.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.BiFunction;

/// AltStack's own folders in the user's home, as the XDG Base Directory Specification places them.
/// Neither folder exists until something is written to it.
///
/// @param config holds the settings, and is usually `~/.config/altstack`
/// @param state holds progress and drafts, and is usually `~/.local/state/altstack`
public record UserFolders(Path config, Path state) {
    public static UserFolders of(Map<String, String> environment) {
        Path home = Path.of(environment.getOrDefault("HOME", System.getProperty("user.home")));
        // The specification says to ignore a variable that holds a relative path.
        BiFunction<String, String, Path> folder = (variable, fallback) -> {
            Path named = Path.of(environment.getOrDefault(variable, ""));
            return (named.isAbsolute() ? named : home.resolve(fallback)).resolve("altstack");
        };
        return new UserFolders(
                folder.apply("XDG_CONFIG_HOME", ".config"), folder.apply("XDG_STATE_HOME", ".local/state"));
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
