package altstack.ui.lab;

import altstack.ui.controls.Controls;
import java.util.List;
import java.util.Locale;
import javafx.geometry.Side;
import javafx.scene.control.Button;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.MenuItem;
import javafx.scene.layout.ColumnConstraints;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;

/// The buttons that issue commands, and the command line below them.
public final class LabActionsView extends VBox {
    private static final int COLUMNS = 3;

    private final LabViewModel lab;
    private final CommandLineView commandLine;
    private final ContextMenu menu = new ContextMenu();

    public LabActionsView(LabViewModel lab) {
        this.lab = lab;
        commandLine = new CommandLineView(lab);
        getStyleClass().addAll("section", "actions");
        GridPane grid = Controls.styled(new GridPane(), "grid");
        for (int column = 0; column < COLUMNS; column++) {
            ColumnConstraints share = new ColumnConstraints();
            share.setPercentWidth(100.0 / COLUMNS);
            grid.getColumnConstraints().add(share);
        }
        for (LabAction action : LabAction.values()) {
            Button button = Controls.withId(
                    action.name().toLowerCase(Locale.ROOT), Controls.button(action.label(), action.help(), () -> {}));
            button.setOnAction(_ -> pressed(action, button));
            button.setMaxWidth(Double.MAX_VALUE);
            grid.add(button, action.ordinal() % COLUMNS, action.ordinal() / COLUMNS);
        }
        getChildren().addAll(Controls.label("TRY IT FROM HERE", "heading"), grid, commandLine);
    }

    public void focusCommandLine() {
        commandLine.focus();
    }

    private void pressed(LabAction action, Button button) {
        List<LabAction.Choice> choices = action.choicesAt(lab.playback().destination());
        if (!action.isMenu()) {
            lab.runCommands(choices.getFirst().commands());
            return;
        }
        menu.hide();
        menu.getItems().setAll(choices.stream().map(this::item).toList());
        menu.show(button, Side.TOP, 0, -2);
    }

    /// A menu item shows its command beside its label, so that the student picks up the script language on the
    /// way.
    private MenuItem item(LabAction.Choice choice) {
        HBox row = new HBox(
                Controls.unshrinkable(Controls.label(choice.label(), "action-item-name")),
                Controls.label(choice.commands().getLast(), "action-item-command"));
        MenuItem item = Controls.item("", () -> lab.runCommands(choice.commands()));
        item.setGraphic(Controls.styled(row, "action-item"));
        return item;
    }
}
