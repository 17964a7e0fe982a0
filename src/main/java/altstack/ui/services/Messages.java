package altstack.ui.services;

import altstack.recording.Failures;
import altstack.recording.InputException;
import altstack.recording.Texts;
import java.util.LinkedHashMap;
import java.util.Optional;
import java.util.SequencedMap;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.ReadOnlyObjectWrapper;

/// The one message that the window has for its user at the moment.
public final class Messages {

    /// @param offers buttons to show with it, by their labels
    public record Message(String text, boolean problem, SequencedMap<String, Runnable> offers) {}

    private final ReadOnlyObjectWrapper<Optional<Message>> current = new ReadOnlyObjectWrapper<>(Optional.empty());

    public ReadOnlyObjectProperty<Optional<Message>> currentProperty() {
        return current.getReadOnlyProperty();
    }

    public void showInfo(String text) {
        offer(text, new LinkedHashMap<>());
    }

    public void offer(String text, SequencedMap<String, Runnable> offers) {
        current.set(Optional.of(new Message(text, false, offers)));
    }

    public void showError(Throwable failure) {
        showError(sentence(failure));
    }

    /// It starts with a capital, unless it starts with a file's name.
    public static String sentence(Throwable failure) {
        String text = Failures.report(failure);
        boolean namesFile =
                failure instanceof InputException input && !input.file().isEmpty();
        return namesFile || text.isEmpty() ? text : Character.toUpperCase(text.charAt(0)) + text.substring(1);
    }

    public void showError(String text) {
        current.set(Optional.of(new Message(Texts.printable(text), true, new LinkedHashMap<>())));
    }

    public void clear() {
        current.set(Optional.empty());
    }

    /// Clears a message that does not wait for an answer.
    public void clearUnlessQuestion() {
        if (current.get().filter(message -> message.offers().isEmpty()).isPresent()) {
            clear();
        }
    }
}
