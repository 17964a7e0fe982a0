package altstack.ui.model;

import altstack.diagram.Theme;
import altstack.recording.InputException;
import altstack.recording.TextFile;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Properties;
import java.util.stream.Stream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;

/// The user's preferences, kept between runs.
public final class Settings {
    private final ObjectProperty<Theme> theme = new SimpleObjectProperty<>(Theme.DARK);
    private final BooleanProperty reducedMotion = new SimpleBooleanProperty();
    private final BooleanProperty showKeys = new SimpleBooleanProperty();

    Settings(UserFolders folders, Messages messages) {
        Path file = folders.config().resolve("settings.properties");
        Properties saved = read(file);
        Theme.named(saved.getProperty("theme", "")).ifPresent(theme::set);
        reducedMotion.set(
                Boolean.parseBoolean(saved.getProperty("reduced-motion", "").strip()));
        showKeys.set(Boolean.parseBoolean(saved.getProperty("show-keys", "").strip()));
        Runnable save = () -> {
            try {
                UserFolders.write(
                        file,
                        "theme=%s\nreduced-motion=%s\nshow-keys=%s\n"
                                .formatted(
                                        theme.get().name().toLowerCase(Locale.ROOT),
                                        reducedMotion.get(),
                                        showKeys.get()));
            } catch (InputException e) {
                messages.complain("This setting will not be remembered. " + e.getMessage());
            }
        };
        Stream.of(theme, reducedMotion, showKeys).forEach(setting -> setting.addListener((_, _, _) -> save.run()));
    }

    /// With no readable file, the defaults hold.
    private static Properties read(Path file) {
        Properties saved = new Properties();
        try {
            saved.load(new StringReader(TextFile.read(file)));
            return saved;
        } catch (InputException | IOException | IllegalArgumentException e) {
            return new Properties();
        }
    }

    public ObjectProperty<Theme> theme() {
        return theme;
    }

    public void nextTheme() {
        theme.set(Theme.values()[(theme.get().ordinal() + 1) % Theme.values().length]);
    }

    public BooleanProperty reducedMotion() {
        return reducedMotion;
    }

    /// Whether a presentation shows the keys as they are pressed.
    public BooleanProperty showKeys() {
        return showKeys;
    }
}
