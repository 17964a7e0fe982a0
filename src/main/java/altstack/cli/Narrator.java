package altstack.cli;

import altstack.recording.Event.Checked;
import altstack.recording.Event.Concluded;
import altstack.recording.Event.Narration;
import altstack.recording.Header;
import altstack.replay.Caption;
import altstack.replay.Prediction;
import altstack.replay.Replay;
import altstack.replay.Step;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/// Prints a run as text, step by step.
final class Narrator {
    private static final String INDENT = "       ";

    private Narrator() {}

    /// @param provenance the words before the machine's name in the heading, such as "live on"
    static void narrate(Terminal terminal, Replay replay, String provenance) {
        Header header = replay.recording().header();
        List<String> script = header.script().lines().toList();
        Map<Integer, Prediction> predictions = new HashMap<>();
        for (Prediction prediction : Prediction.in(replay)) {
            predictions.put(prediction.asked(), prediction);
            predictions.put(prediction.settled(), prediction);
        }
        terminal.print((header.title().isEmpty() ? "" : header.title() + " · ") + provenance + " "
                + header.machine().system());
        int shown = 0;
        for (Step step : replay) {
            int line = step.entry().line();
            terminal.print("");
            if (line != shown && line > 0 && line <= script.size() && !(step.event() instanceof Narration)) {
                terminal.print(INDENT + "> " + script.get(line - 1).strip());
            }
            shown = line;
            Caption caption = Caption.of(step);
            terminal.paragraph(
                    "%5s  ".formatted(step.index()),
                    (step.event() instanceof Concluded ? "Takeaway: " : "") + caption.headline());
            terminal.paragraph(INDENT, caption.detail());
            if (predictions.get(step.index()) instanceof Prediction prediction) {
                if (prediction.asked() == step.index()) {
                    prediction.choices().forEach(choice -> terminal.paragraph(INDENT + "- ", choice.text()));
                } else {
                    terminal.paragraph(INDENT, "The answer: " + prediction.answer() + ".");
                }
            }
            for (Checked check : step.checks()) {
                terminal.paragraph(
                        INDENT,
                        check.held()
                                ? "✓ " + check.expected()
                                : "✗ expected " + check.expected() + ", found " + check.found());
            }
        }
    }
}
