package altstack.ui.controls;

import static java.util.Objects.requireNonNullElse;

import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;

/// Shows one sheet at a time over the window. Escape, or a click beside it, puts it away.
public final class ModalLayer extends StackPane {
    private final Node behind;
    private @Nullable Node previous;

    public ModalLayer(Node behind) {
        this.behind = behind;
        getStyleClass().add("sheets");
        setVisible(false);
        setOnMouseClicked(event -> {
            if (equals(event.getTarget())) {
                close();
            }
        });
        // Keys must not wander off into the window behind.
        behind.disableProperty().bind(visibleProperty());
    }

    public void open(String title, Node content) {
        close();
        previous = getScene().getFocusOwner();
        Button close = Controls.named("close", Controls.button("Close", "Close (Escape)", this::close));
        VBox sheet = Controls.styled(
                new VBox(
                        Controls.styled(
                                new HBox(Controls.label(title, "sheet-title"), Controls.spring(), close), "row"),
                        content),
                "sheet");
        sheet.setMaxSize(Region.USE_PREF_SIZE, Region.USE_PREF_SIZE);
        sheet.setMinHeight(0);
        getChildren().setAll(sheet);
        setVisible(true);
        requireNonNullElse(content.lookup(".entry:selected"), close).requestFocus();
    }

    public void close() {
        if (isVisible()) {
            setVisible(false);
            getChildren().clear();
            requireNonNullElse(previous, behind).requestFocus();
        }
    }
}
