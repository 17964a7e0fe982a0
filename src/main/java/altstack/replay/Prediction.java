package altstack.replay;

import static java.util.stream.Collectors.joining;

import altstack.recording.Event.Asked;
import altstack.recording.Event.Choice;
import altstack.recording.Event.Settled;
import java.util.ArrayList;
import java.util.List;

/// A question that a script asks its reader, with the answer that running the script gave.
///
/// @param asked the step that asks
/// @param settled the step at which the answer is known
/// @param reason the caption of the step that decided it
public record Prediction(int asked, int settled, String question, List<Choice> choices, Caption reason) {

    /// The questions that a later command has answered.
    public static List<Prediction> in(Replay replay) {
        List<Prediction> predictions = new ArrayList<>();
        if (replay.marks().stream().noneMatch(mark -> mark.kind() == Mark.Kind.QUESTION)) {
            return predictions;
        }
        Step question = null;
        for (Step step : replay) {
            if (step.event() instanceof Asked) {
                question = step;
            } else if (question != null && step.settled().orElse(null) instanceof Settled(List<Choice> choices)) {
                String text = ((Asked) question.event()).text();
                predictions.add(new Prediction(question.index(), step.index(), text, choices, Caption.of(step)));
                question = null;
            }
        }
        return predictions;
    }

    public String answer() {
        String right = choices.stream().filter(Choice::held).map(Choice::text).collect(joining("; "));
        return right.isEmpty() ? "None of the choices" : right;
    }
}
