package altstack.ui.model;

import altstack.recording.AtomicFile;
import altstack.recording.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.BiFunction;

/// Where a user's settings and progress are kept, by the XDG convention.
public record UserFolders(Path config, Path state) {

    public static UserFolders of(Map<String, String> environment) {
        Path home = Path.of(environment.getOrDefault("HOME", System.getProperty("user.home")));
        BiFunction<String, String, Path> folder = (variable, fallback) -> {
            Path named = Path.of(environment.getOrDefault(variable, ""));
            return (named.isAbsolute() ? named : home.resolve(fallback)).resolve("altstack");
        };
        return new UserFolders(
                folder.apply("XDG_CONFIG_HOME", ".config"), folder.apply("XDG_STATE_HOME", ".local/state"));
    }

    static void write(Path file, String text) throws InputException {
        try {
            Files.createDirectories(file.getParent());
        } catch (IOException e) {
            throw InputException.of(file, "write", e);
        }
        AtomicFile.write(file, text);
    }
}
