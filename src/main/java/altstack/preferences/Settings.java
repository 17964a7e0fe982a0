package altstack.preferences;

import altstack.recording.InputException;
import altstack.recording.TextFile;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;

/// The user's choices, as `settings.properties` stores them.
///
/// @param theme a theme's name, which is not checked here
/// @param showKeys whether a presentation shows the keys as they are pressed
/// @param listing the name of the form in which a lesson's steps are listed, or empty for the default form
public record Settings(String theme, boolean reducedMotion, boolean showKeys, String listing) {
    public static final Settings DEFAULTS = new Settings("dark", false, false, "");

    /// The saved settings, with the default for each one that has never been saved.
    ///
    /// @throws InputException if the file exists and cannot be read
    public static Settings load(UserFolders folders) throws InputException {
        Path file = fileIn(folders);
        if (!Files.exists(file)) {
            return DEFAULTS;
        }
        Properties saved = new Properties();
        try {
            saved.load(new StringReader(TextFile.read(file)));
        } catch (IOException | IllegalArgumentException e) {
            throw new InputException(file.toString(), 0, "this is not a properties file: " + e.getMessage());
        }
        return new Settings(
                saved.getProperty("theme", DEFAULTS.theme).strip(),
                Boolean.parseBoolean(saved.getProperty("reduced-motion", "").strip()),
                Boolean.parseBoolean(saved.getProperty("show-keys", "").strip()),
                saved.getProperty("listing", "").strip());
    }

    public void save(UserFolders folders) throws InputException {
        UserFolders.write(
                fileIn(folders),
                "theme=%s\nreduced-motion=%s\nshow-keys=%s\n".formatted(theme, reducedMotion, showKeys)
                        + (listing.isEmpty() ? "" : "listing=" + listing + "\n"));
    }

    private static Path fileIn(UserFolders folders) {
        return folders.config().resolve("settings.properties");
    }
}
