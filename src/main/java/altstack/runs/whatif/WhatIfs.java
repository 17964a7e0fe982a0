package altstack.runs.whatif;

import altstack.recording.InputException;
import altstack.recording.Signal;
import altstack.replay.Decision;
import altstack.replay.Decision.Gate;
import altstack.replay.Replay;
import altstack.replay.Step;
import java.util.List;

/// The ways to flip the gates of a step. They are worked out from the recording alone.
public final class WhatIfs {
    private WhatIfs() {}

    /// At least one flip for each gate that the step asks, in the order of the gates.
    public static List<Flip> at(Replay replay, int index) {
        Step step = replay.step(index);
        if (!(Decision.of(step).orElse(null) instanceof Decision decision)
                || decision.gates().isEmpty()) {
            return List.of();
        } else if (step.isTraced()) {
            return none(
                    decision,
                    "This is a traced program, which AltStack cannot change. Edit its source"
                            + " and run it again, or flip the gate in a lesson or the lab.");
        }
        Outline outline;
        try {
            outline = new Outline(replay);
        } catch (InputException e) {
            return none(decision, "This recording's script cannot be read: " + e.reason());
        }
        if (!(outline.line(step.entry().line()).orElse(null) instanceof Outline.Line trigger)) {
            return none(decision, "No line of the script caused this step, so there is nothing to change.");
        }
        Edits edits = new Edits(replay, outline, step, trigger);
        return decision.gates().stream()
                .flatMap(gate -> flips(edits, decision, gate).stream())
                .toList();
    }

    private static List<Flip> flips(Edits edits, Decision decision, Gate gate) {
        return decision.signal() instanceof Signal signal
                ? new SignalFlips(edits, decision, signal, gate).all()
                : List.of(CallFlips.of(edits, gate));
    }

    private static List<Flip> none(Decision decision, String reason) {
        return decision.gates().stream()
                .<Flip>map(gate -> new Flip.Impossible(gate.question(), reason))
                .toList();
    }
}
