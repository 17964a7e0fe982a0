package altstack.ui.controls;

import altstack.ui.services.Messages;
import javafx.geometry.Insets;
import javafx.geometry.Pos;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.StackPane;

/// The session's message, floating over the stage. It never takes the focus or blocks anything.
public final class MessageView extends HBox {
    /// @param withOffers false in front of an audience, for whom an offer is not meant
    public MessageView(Messages messages, boolean withOffers) {
        setId("message");
        getStyleClass().add("message");
        setMaxSize(Region.USE_PREF_SIZE, Region.USE_PREF_SIZE);
        StackPane.setAlignment(this, Pos.TOP_CENTER);
        StackPane.setMargin(this, new Insets(10));
        messages.currentProperty().subscribe(current -> {
            setVisible(current.filter(message -> withOffers || message.offers().isEmpty())
                    .isPresent());
            current.ifPresent(message -> show(message, messages));
        });
    }

    private void show(Messages.Message message, Messages messages) {
        Controls.mark(this, "problem", message.problem());
        getChildren().setAll(Controls.paragraph(message.text(), "words"));
        message.offers()
                .forEach((name, action) -> getChildren()
                        .add(Controls.styled(
                                Controls.button(name, "", () -> {
                                    messages.clear();
                                    action.run();
                                }),
                                "compact")));
        getChildren()
                .add(Controls.styled(
                        Controls.button(message.offers().isEmpty() ? "OK" : "Later", "Escape", messages::clear),
                        "compact"));
    }
}
