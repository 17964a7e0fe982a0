package altstack.diagram;

import altstack.replay.Caption;
import altstack.replay.Step;
import java.util.List;

/// All that a projector or a video shows of one step.
///
/// @param line the source line that caused the step, or empty
/// @param choices the possible answers, if the step asks a question
/// @param answer the right answer, if the step settles a question, or else empty
/// @param progress how far through the run the step is, from 0 to 1
public record Slide(
        Step step,
        String title,
        String line,
        Caption caption,
        List<String> choices,
        String answer,
        List<Notice> notices,
        double progress) {}
