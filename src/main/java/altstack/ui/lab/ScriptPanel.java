package altstack.ui.lab;

import altstack.script.Script;
import altstack.ui.controls.Controls;
import altstack.ui.controls.SceneStyling;
import altstack.ui.playback.RunStep;
import altstack.ui.source.EditorView;
import altstack.ui.source.ListingView;
import altstack.ui.source.SourceRow;
import altstack.ui.source.Syntax;
import java.util.List;
import java.util.stream.Stream;
import javafx.animation.PauseTransition;
import javafx.scene.control.Button;
import javafx.scene.control.ToggleButton;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import javafx.util.Duration;
import org.jspecify.annotations.Nullable;

/// The left side for a script: its text or its C, the editor, and the lab's buttons.
public final class ScriptPanel extends VBox {
    private final LabViewModel lab;
    private final ListingView listing;
    private final LabActionsView actions;
    private final ToggleButton scriptTab =
            Controls.withId("script-tab", Controls.unshrinkable(new ToggleButton("Script")));
    private final ToggleButton cTab = Controls.withId("c-tab", Controls.unshrinkable(new ToggleButton("C")));
    private final Button edit;
    private final Button run;
    private final Button discard;
    private @Nullable EditorView editor;
    private List<Object> listedInputs = List.of();

    public ScriptPanel(LabViewModel lab, SceneStyling styling) {
        this.lab = lab;
        getStyleClass().add("source-panel");
        listing = Controls.withId(
                "listing", new ListingView(styling, lab.playback()::seekLine, "The script grows here as you click."));
        actions = new LabActionsView(lab);
        edit = Controls.withId("edit", Controls.button("Edit", "Edit the script (Ctrl+E)", lab::edit));
        run = Controls.withId(
                "run-script",
                Controls.styled(
                        Controls.button("Run", "Run it from the start (Ctrl+Enter)", lab::runEdited), "primary"));
        discard = Controls.withId(
                "discard", Controls.button("Discard", "Close the editor and drop the edits", lab.editor()::discard));
        Controls.tabs(this::update, scriptTab, cTab);
        Controls.withTooltip(cTab, "The C program that the script stands for (C)");
        getChildren()
                .addAll(
                        Controls.styled(new HBox(scriptTab, cTab, Controls.spacer(), edit, discard, run), "tabs"),
                        listing,
                        actions);
        lab.playback().runStepProperty().subscribe(this::update);
        lab.editor().openProperty().subscribe(this::showEditor);
    }

    public LabActionsView actions() {
        return actions;
    }

    public void toggleCTab() {
        (cTab.isSelected() ? scriptTab : cTab).setSelected(true);
    }

    private void showEditor(boolean open) {
        Stream.of(run, discard).forEach(button -> Controls.setShown(button, open));
        Stream.of(edit, cTab, actions).forEach(node -> Controls.setShown(node, !open));
        scriptTab.setSelected(true);
        getChildren().set(1, open ? editor() : listing);
        if (open) {
            editor().focus();
        }
        update();
    }

    private EditorView editor() {
        if (editor == null) {
            EditorView made = new EditorView(lab.editor().textProperty(), Syntax.LAB);
            PauseTransition pause = new PauseTransition(Duration.millis(300));
            pause.setOnFinished(
                    _ -> made.mark(Script.problems(lab.editor().textProperty().get())));
            lab.editor().textProperty().subscribe(_ -> pause.playFromStart());
            editor = made;
        }
        return editor;
    }

    private void update() {
        RunStep now = lab.playback().runStep();
        if (now.run().isTraced()) {
            return;
        }
        int lastVisibleStep = lab.playback().lastVisibleStep();
        boolean showC = cTab.isSelected();
        Controls.setState(this, "wide", showC || lab.editor().openProperty().get());
        List<Object> inputs = List.of(now.run().replay(), lastVisibleStep, showC);
        if (!inputs.equals(listedInputs)) {
            listedInputs = inputs;
            listing.show(
                    showC
                            ? SourceRow.ofGeneratedC(now.run(), lastVisibleStep)
                            : SourceRow.ofScript(now.run(), lastVisibleStep));
        }
        listing.mark(now.step().entry().line());
    }
}
