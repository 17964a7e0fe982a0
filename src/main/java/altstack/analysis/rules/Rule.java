package altstack.analysis.rules;

import altstack.replay.Step;

/// Looks for one kind of mistake. An instance sees every step of one run, in order.
///
/// A rule reports only what the recording gives evidence for, and its advice never asks for what the program has
/// already done.
interface Rule {
    /// @param history what has happened up to and including this step
    /// @param findings those of this rule
    void see(Step step, History history, Findings findings);
}
