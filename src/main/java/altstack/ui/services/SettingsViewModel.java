package altstack.ui.services;

import altstack.diagram.Theme;
import altstack.preferences.Settings;
import altstack.preferences.UserFolders;
import altstack.recording.InputException;
import java.lang.System.Logger.Level;
import java.util.Locale;
import java.util.stream.Stream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;

/// The user's [Settings] as properties that controls can bind to. Every change is saved at once.
public final class SettingsViewModel {
    private static final System.Logger LOG = System.getLogger(SettingsViewModel.class.getName());

    private final ObjectProperty<Theme> theme = new SimpleObjectProperty<>(Theme.DARK);
    private final BooleanProperty reducedMotion = new SimpleBooleanProperty();
    private final BooleanProperty showKeys = new SimpleBooleanProperty();
    private final ObjectProperty<ListingForm> lessonListing = new SimpleObjectProperty<>(ListingForm.SHORT_C);

    public SettingsViewModel(UserFolders folders, Messages messages) {
        Settings saved = loadOrDefaults(folders);
        Theme.named(saved.theme())
                .ifPresentOrElse(
                        theme::set,
                        () -> LOG.log(Level.WARNING, "The settings name an unknown theme: {0}", saved.theme()));
        reducedMotion.set(saved.reducedMotion());
        showKeys.set(saved.showKeys());
        lessonListing.set(ListingForm.named(saved.listing()));
        Stream.of(theme, reducedMotion, showKeys, lessonListing)
                .forEach(setting -> setting.addListener((_, _, _) -> save(folders, messages)));
    }

    /// A damaged settings file must not keep the window from opening.
    private static Settings loadOrDefaults(UserFolders folders) {
        try {
            return Settings.load(folders);
        } catch (InputException e) {
            LOG.log(Level.WARNING, "Using the default settings. {0}", e.getMessage());
            return Settings.DEFAULTS;
        }
    }

    private void save(UserFolders folders, Messages messages) {
        try {
            new Settings(
                            theme.get().name().toLowerCase(Locale.ROOT),
                            reducedMotion.get(),
                            showKeys.get(),
                            lessonListing.get() == ListingForm.SHORT_C
                                    ? ""
                                    : lessonListing.get().storedName())
                    .save(folders);
        } catch (InputException e) {
            messages.showError("This setting will not be remembered. " + e.getMessage());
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

    /// The form in which a lesson's steps are listed.
    public ObjectProperty<ListingForm> lessonListing() {
        return lessonListing;
    }
}
