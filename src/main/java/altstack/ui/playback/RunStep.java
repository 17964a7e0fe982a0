package altstack.ui.playback;

import altstack.replay.Prediction;
import altstack.replay.Step;
import altstack.runs.Run;
import java.util.Optional;

/// A step together with its run. [Playback] holds the one on show, and every view follows that.
public record RunStep(Run run, Step step) {
    public static RunStep of(Run run, int index) {
        return new RunStep(
                run, run.replay().step(Math.clamp(index, 0, run.replay().last())));
    }

    public int index() {
        return step.index();
    }

    public boolean isLast() {
        return step.index() == run.replay().last();
    }

    /// The question that this step asks, provided that a later step answers it.
    public Optional<Prediction> question() {
        return run.predictions().stream()
                .filter(prediction -> prediction.asked() == index())
                .findFirst();
    }

    /// The question that this step answers.
    public Optional<Prediction> answer() {
        return run.predictions().stream()
                .filter(prediction -> prediction.settled() == index())
                .findFirst();
    }
}
