package altstack.diagram;

import altstack.replay.Caption;
import altstack.replay.Step;
import java.util.List;

/// All that a projector or a video shows of one step.
///
/// @param line the source line that caused the step, or nothing
/// @param choices those of the question that the step asks
/// @param answer to the question that the step settles, or nothing
/// @param progress from 0 to 1
public record Slide(
        Step step,
        String title,
        String line,
        Caption caption,
        List<String> choices,
        String answer,
        List<Notice> notices,
        double progress) {}
