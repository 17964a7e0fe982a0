package altstack.runs.whatif;

import altstack.replay.Decision.Question;
import java.util.List;
import java.util.stream.Collectors;

/// What a click on a gate can lead to: a change to try, or the reason why there is none.
public sealed interface Flip {
    Question gate();

    /// @param step the step of the original run at which the gate is asked
    /// @param question such as `What if SIGUSR1 were blocked?`
    /// @param changes at most one for any line
    record WhatIf(int step, Question gate, String question, List<Change> changes) implements Flip {
        /// The changes, in words.
        public String describe() {
            return changes.stream().map(Change::describe).collect(Collectors.joining(" "));
        }
    }

    /// @param reason one or two sentences for the user
    record Impossible(Question gate, String reason) implements Flip {}
}
