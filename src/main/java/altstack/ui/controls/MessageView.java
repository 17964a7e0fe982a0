package altstack.ui.controls;

import altstack.ui.services.Messages;
import java.util.Optional;
import javafx.geometry.Insets;
import javafx.geometry.Pos;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.StackPane;

/// Shows the current message. It never takes the focus or blocks anything.
public final class MessageView extends HBox {
    private MessageView(Messages messages, boolean questions) {
        getStyleClass().add("message");
        messages.currentProperty().subscribe(current -> {
            Optional<Messages.Message> mine =
                    current.filter(message -> message.actions().isEmpty() != questions);
            Controls.setShown(this, mine.isPresent());
            mine.ifPresent(message -> show(message, messages));
        });
    }

    /// Floats over a picture in a `StackPane`, and shows the messages that need no answer.
    public static MessageView floating(Messages messages, Pos position) {
        MessageView view = Controls.withId("message", new MessageView(messages, false));
        view.setMaxSize(Region.USE_PREF_SIZE, Region.USE_PREF_SIZE);
        StackPane.setAlignment(view, position);
        StackPane.setMargin(view, new Insets(10));
        return view;
    }

    /// Shows the messages that ask a question. One may wait long for its answer, so it gets a row of its own and
    /// covers nothing.
    public static MessageView bar(Messages messages) {
        return Controls.withId("question", new MessageView(messages, true));
    }

    private void show(Messages.Message message, Messages messages) {
        Controls.setState(this, "problem", message.isError());
        getChildren().setAll(Controls.paragraph(message.text(), "words"));
        message.actions()
                .forEach((name, action) -> getChildren()
                        .add(Controls.styled(
                                Controls.button(name, "", () -> {
                                    messages.clear();
                                    action.run();
                                }),
                                "compact")));
        getChildren()
                .add(Controls.styled(
                        Controls.button(message.actions().isEmpty() ? "OK" : "Later", "Escape", messages::clear),
                        "compact"));
    }
}
