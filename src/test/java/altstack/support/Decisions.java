package altstack.support;

import static org.assertj.core.api.Assertions.assertThat;

import altstack.replay.Decision;
import altstack.replay.Replay;
import altstack.replay.Step;
import java.util.ArrayList;
import java.util.List;

/// The kernel's decisions in a run.
public final class Decisions {
    private Decisions() {}

    /// Returns them all, having checked that the gates of each lead to what was captured.
    public static List<Decision> explained(Replay replay) {
        List<Decision> decisions = new ArrayList<>();
        for (Step step : replay) {
            Decision.of(step).ifPresent(decision -> {
                assertThat(decision.expected())
                        .as(
                                "step %d, %s, of%n%s",
                                step.index(),
                                decision,
                                replay.recording().header().script())
                        .isEqualTo(decision.exit());
                decisions.add(decision);
            });
        }
        return decisions;
    }
}
