package altstack.ui.lab;

import altstack.replay.Step;
import altstack.runs.Run;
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
    private ContextMenu menu = new ContextMenu();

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
            lab.playback().runStepProperty().subscribe(_ -> offer(button, action.isOfferedAt(startingPoint())));
            button.setMaxWidth(Double.MAX_VALUE);
            grid.add(button, action.ordinal() % COLUMNS, action.ordinal() / COLUMNS);
        }
        getChildren().addAll(Controls.label("TRY IT FROM HERE", "heading"), grid, commandLine);
    }

    public void focusCommandLine() {
        commandLine.focus();
    }

    private void offer(Button button, boolean offered) {
        if (!offered && button.isFocused()) {
            // JavaFX would pass the focus on to the command line, where the arrow keys no longer step.
            requestFocus();
        }
        button.setDisable(!offered);
    }

    /// The step that a new command would follow. One line of script may cause several steps, and runs to its end.
    private Step startingPoint() {
        Step step = lab.playback().destination();
        Run run = lab.playback().runStep().run();
        while (!run.isTraced() && step.index() < run.replay().last()) {
            Step next = run.replay().step(step.index() + 1);
            if (next.entry().line() != step.entry().line()) {
                break;
            }
            step = next;
        }
        return step;
    }

    private void pressed(LabAction action, Button button) {
        List<LabAction.Choice> choices = action.choicesAt(startingPoint());
        if (!action.isMenu()) {
            lab.runCommands(choices.getFirst().commands());
            return;
        }
        menu.hide();
        // A menu that is filled a second time is placed as if it were empty, and then covers its button.
        menu = new ContextMenu();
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
