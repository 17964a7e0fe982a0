package altstack.ui.playback;

import altstack.replay.Decision;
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

    /// Such as `gate 2 of 6`. It counts the gates that the kernel could ask, so as not to give away where it stops.
    public String position() {
        List<Decision.Question> all =
                decision.signal() == null ? Decision.Question.OF_CALL : Decision.Question.OF_SIGNAL;
        return "gate " + (all.indexOf(gate().question()) + 1) + " of " + all.size();
    }

    /// The gate that has just been answered.
    public Decision.Gate gate() {
        return decision.gates().get(answered - 1);
    }
}
