package altstack.ui.controls;

import java.util.function.Function;
import javafx.scene.Node;
import javafx.scene.control.ContentDisplay;
import javafx.scene.control.ListCell;
import org.jspecify.annotations.Nullable;

/// A list cell that is as wide as its list, and shows a node made from its item.
public final class GraphicCell<T> extends ListCell<T> {
    private final Function<T, Node> maker;

    public GraphicCell(Function<T, Node> maker) {
        this.maker = maker;
        setPrefWidth(0);
        setContentDisplay(ContentDisplay.GRAPHIC_ONLY);
    }

    @Override
    protected void updateItem(@Nullable T item, boolean empty) {
        super.updateItem(item, empty);
        setGraphic(empty || item == null ? null : maker.apply(item));
    }
}
