package altstack.ui.lab;

import static java.util.stream.Collectors.joining;

import altstack.recording.InputException;
import altstack.replay.Step;
import altstack.script.CommandParser;
import altstack.script.Completions;
import altstack.ui.controls.Controls;
import java.util.ArrayList;
import java.util.List;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.layout.VBox;

/// A line to type commands on. Tab completes, and the arrow keys go through what was typed before.
final class CommandLineView extends VBox {
    private static final int MAX_HINTS = 8;

    private final LabViewModel lab;
    private final TextField field = Controls.withId("command", new TextField());
    private final Label hints = Controls.withId("completions", Controls.label("", "completions"));
    private final List<String> history = new ArrayList<>();
    private int recalled;
    private String unsent = "";

    /// The completions that repeated presses of Tab go through.
    private List<String> cycle = List.of();

    CommandLineView(LabViewModel lab) {
        this.lab = lab;
        getStyleClass().add("command-line");
        field.setPromptText("> type a command");
        field.setAccessibleText("Command");
        field.setOnAction(_ -> send());
        field.addEventFilter(KeyEvent.KEY_PRESSED, this::pressed);
        field.textProperty().subscribe(this::showHints);
        field.focusedProperty().subscribe(this::showHints);
        getChildren().addAll(field, hints);
    }

    void focus() {
        field.requestFocus();
    }

    private List<String> completions() {
        Step step = lab.playback().runStep().step();
        return Completions.of(field.getText().stripLeading(), LabAction.regionNames(step), LabAction.threadNames(step));
    }

    private void showHints() {
        List<String> lines = cycle.contains(field.getText()) ? cycle : completions();
        hints.setText(
                !field.isFocused() || lines.isEmpty()
                        ? ""
                        : lines.stream()
                                .limit(MAX_HINTS)
                                // A completion is a whole line, and the hint shows only its last word.
                                .map(line -> line.replaceFirst(".*[ =|,](?=.)", ""))
                                .collect(joining("  ", "Tab: ", "")));
    }

    private void pressed(KeyEvent key) {
        switch (key.getCode()) {
            case TAB -> {
                // On an empty line, Tab moves the focus as it does everywhere else.
                if (!field.getText().isBlank() && !key.isShiftDown()) {
                    complete();
                    key.consume();
                }
            }
            case UP, DOWN -> {
                recall(key.getCode() == KeyCode.UP ? -1 : 1);
                key.consume();
            }
            default -> {
                // Ordinary typing.
            }
        }
    }

    private void complete() {
        int at = cycle.indexOf(field.getText());
        if (at < 0) {
            cycle = completions();
        }
        if (!cycle.isEmpty()) {
            String line = cycle.get((at + 1) % cycle.size());
            type(cycle.size() == 1 && !line.endsWith("=") ? line + " " : line);
            cycle = cycle.size() == 1 ? List.of() : cycle;
        }
    }

    private void recall(int direction) {
        if (recalled == history.size()) {
            unsent = field.getText();
        }
        recalled = Math.clamp(recalled + direction, 0, history.size());
        type(recalled < history.size() ? history.get(recalled) : unsent);
    }

    private void type(String text) {
        field.setText(text);
        field.end();
    }

    /// Runs the typed line. One that cannot be parsed stays in the field, so that the user can correct it.
    private void send() {
        String line = field.getText().strip();
        try {
            CommandParser.parse(line).ifPresent(command -> {
                history.remove(line);
                history.add(line);
                recalled = history.size();
                field.clear();
                lab.runCommands(List.of(command.text()));
            });
        } catch (InputException e) {
            lab.messages().showError(e);
        }
    }
}
