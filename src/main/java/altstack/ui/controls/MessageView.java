package altstack.ui.controls;

import altstack.ui.services.Messages;
import javafx.geometry.Insets;
import javafx.geometry.Pos;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.StackPane;

/// Shows the current message over the stage. It never takes the focus or blocks anything.
public final class MessageView extends HBox {
    /// @param withQuestions false in a presentation, so that the audience does not see the offer to restore a
    ///     draft
    public MessageView(Messages messages, boolean withQuestions) {
        setId("message");
        getStyleClass().add("message");
        setMaxSize(Region.USE_PREF_SIZE, Region.USE_PREF_SIZE);
        StackPane.setAlignment(this, Pos.TOP_CENTER);
        StackPane.setMargin(this, new Insets(10));
        messages.currentProperty().subscribe(current -> {
            setVisible(
                    current.filter(message -> withQuestions || message.actions().isEmpty())
                            .isPresent());
            current.ifPresent(message -> show(message, messages));
        });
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
