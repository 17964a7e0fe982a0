package altstack.analysis.rules;

import altstack.recording.Machine;
import altstack.replay.Step;

/// The facts about a run so far that several rules need.
final class History {
    final Machine machine;
    final ActionHistory actions = new ActionHistory();
    final StackHistory stacks = new StackHistory();
    final Reentries reentries = new Reentries();

    History(Machine machine) {
        this.machine = machine;
    }

    void see(Step step) {
        actions.see(step);
        stacks.see(step);
        reentries.see(step);
    }
}
