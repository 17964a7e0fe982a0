package altstack.runs;

import altstack.recording.Numbers;
import altstack.runs.whatif.Flip;

/// A what-if that has been run.
///
/// @param step the step of the changed run at which the gate answers the other way
/// @param omitted how many of the original's commands no longer applied
public record WhatIfRun(Run original, Flip.WhatIf whatIf, Run changed, int step, int omitted) {
    /// What was done to the script, in words.
    public String describe() {
        return whatIf.describe()
                + (omitted == 0
                        ? ""
                        : " " + Numbers.counted(omitted, "later command")
                                + (omitted == 1 ? " no longer applies." : " no longer apply."));
    }
}
