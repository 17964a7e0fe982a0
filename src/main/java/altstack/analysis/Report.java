package altstack.analysis;

import altstack.recording.Entry;
import altstack.recording.Event.Checked;
import altstack.recording.Event.Ended;
import altstack.recording.Event.Remark;
import altstack.recording.Event.StackCall;
import altstack.recording.Outcome;
import altstack.recording.StackT;
import altstack.replay.Replay;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonPropertyOrder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// What happened in a run, and what is wrong. This is the JSON of `run --json` and `report --json`.
///
/// @param expectations the script's `expect` lines
public record Report(
        Outcome outcome,
        List<Call> calls,
        List<Delivery> deliveries,
        List<Finding> findings,
        List<Expectation> expectations) {

    /// One of the subject's own `sigaltstack` calls.
    @JsonInclude(JsonInclude.Include.ALWAYS)
    @JsonPropertyOrder({"step", "thread", "errno", "new", "old"})
    public record Call(
            int step,
            int thread,
            @Nullable String errno,
            @JsonProperty("new") @Nullable StackT requested,
            @Nullable StackT old) {}

    public record Expectation(int step, int line, String expected, boolean held, String found) {}

    public static Report of(Replay replay) {
        Outcome outcome = Outcome.stoppedBecause("the recording ends while the process is still running");
        List<Call> calls = new ArrayList<>();
        List<Expectation> expectations = new ArrayList<>();
        int step = -1;
        for (Entry entry : replay.recording().entries()) {
            step += entry.event() instanceof Remark ? 0 : 1;
            switch (entry.event()) {
                case StackCall call ->
                    calls.add(new Call(step, entry.thread(), call.errno(), call.requested(), call.old()));
                case Checked check ->
                    expectations.add(
                            new Expectation(step, entry.line(), check.expected(), check.held(), check.found()));
                case Ended ended -> outcome = ended.outcome();
                default -> {
                    // Deliveries need the state around them, and are gathered below.
                }
            }
        }
        return new Report(outcome, calls, Delivery.in(replay), List.of(), expectations);
    }

    public List<Expectation> failures() {
        return expectations.stream().filter(expectation -> !expectation.held()).toList();
    }

    public boolean hasError() {
        return findings.stream().anyMatch(finding -> finding.severity() == Finding.Severity.ERROR);
    }
}
