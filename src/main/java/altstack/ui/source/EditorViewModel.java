package altstack.ui.source;

import altstack.preferences.Drafts;
import java.util.Optional;
import javafx.beans.property.ReadOnlyBooleanProperty;
import javafx.beans.property.ReadOnlyBooleanWrapper;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;

/// The text in an editor. While it has unsaved changes, a copy of it is kept in the [Drafts].
public final class EditorViewModel {
    /// Where the user finds the drafts, for messages that point there.
    public static final String DRAFTS_MENU = "File, Unsaved work";

    private final Drafts drafts;
    private final ReadOnlyBooleanWrapper open = new ReadOnlyBooleanWrapper();
    private final StringProperty text = new SimpleStringProperty("");
    private String original = "";
    private String draftName = "";

    public EditorViewModel(Drafts drafts) {
        this.drafts = drafts;
        text.subscribe(() -> {
            if (open.get()) {
                drafts.keep(draftName, isChanged() ? text.get() : "");
            }
        });
    }

    public ReadOnlyBooleanProperty openProperty() {
        return open.getReadOnlyProperty();
    }

    public StringProperty textProperty() {
        return text;
    }

    public boolean isChanged() {
        return open.get() && !text.get().equals(original);
    }

    public Optional<String> draftName() {
        return open.get() ? Optional.of(draftName) : Optional.empty();
    }

    /// Opens the editor.
    ///
    /// @param name the name for its draft
    /// @param saved the text as it is stored elsewhere. The editor counts as changed while its text differs from
    ///     this.
    /// @param now the text to edit
    public void begin(String name, String saved, String now) {
        open.set(false);
        draftName = name;
        original = saved;
        text.set(now);
        open.set(true);
        if (isChanged()) {
            drafts.keep(name, now);
        }
    }

    public void markSaved() {
        original = text.get();
        drafts.forget(draftName);
    }

    /// Closes the editor. Its draft stays, since running a text does not save it.
    public void end() {
        open.set(false);
    }

    public void discard() {
        drafts.forget(draftName);
        end();
    }
}
