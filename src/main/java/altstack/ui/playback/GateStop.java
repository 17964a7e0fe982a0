package altstack.ui.playback;

import altstack.replay.Caption;
import altstack.replay.Decision;
import altstack.replay.GateCaptions;
import altstack.replay.Step;
import java.util.List;
import java.util.stream.IntStream;

/// A place within a step at which a walk through the kernel's gates can stop.
///
/// @param answered how many of the step's gates have been answered, from 1
public record GateStop(Step step, Decision decision, int answered) {
    /// The stops of a step, one after each gate that it asks.
    static List<GateStop> in(Step step) {
        return Decision.of(step).stream()
                .flatMap(decision -> IntStream.rangeClosed(1, decision.gates().size())
                        .mapToObj(answered -> new GateStop(step, decision, answered)))
                .toList();
    }

    /// The gate that has just been answered.
    public Decision.Gate gate() {
        return decision.gates().get(answered - 1);
    }

    public Caption caption() {
        return GateCaptions.of(gate());
    }
}
