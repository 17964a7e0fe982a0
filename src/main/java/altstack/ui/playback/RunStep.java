package altstack.ui.playback;

import altstack.diagram.Gates;
import altstack.replay.Prediction;
import altstack.replay.Step;
import altstack.runs.Run;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// A step together with its run. [Playback] holds the one on show, and every view follows that.
///
/// @param stop present during a walk through the gates of the next step. That step has not happened yet, so only the
///     stage and its caption show anything of it.
public record RunStep(Run run, Step step, @Nullable GateStop stop) {
    public static RunStep of(Run run, int index) {
        return new RunStep(
                run, run.replay().step(Math.clamp(index, 0, run.replay().last())), null);
    }

    public int index() {
        return step.index();
    }

    /// The step that the stage shows, whole or in part.
    public Step onStage() {
        return stop == null ? step : stop.step();
    }

    /// How many gates of that step the stage shows as answered, as [Gates] explains.
    public int walked() {
        return stop == null ? Gates.WHOLE : stop.answered();
    }

    public boolean isLast() {
        return step.index() == run.replay().last();
    }

    /// The question that this step asks, provided that a later step answers it.
    public Optional<Prediction> question() {
        return run.predictions().stream()
                .filter(prediction -> stop == null && prediction.asked() == index())
                .findFirst();
    }

    /// The question that this step answers.
    public Optional<Prediction> answer() {
        return run.predictions().stream()
                .filter(prediction -> stop == null && prediction.settled() == index())
                .findFirst();
    }
}
