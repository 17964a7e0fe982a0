package altstack.ui.compare;

import altstack.analysis.Comparison;
import altstack.recording.Numbers;
import altstack.runs.Run;
import altstack.ui.playback.RunStep;
import javafx.beans.property.ReadOnlyIntegerProperty;
import javafx.beans.property.ReadOnlyIntegerWrapper;

/// Two runs that are stepped together. The position is a row of their [Comparison], which matches a step of the
/// one with a step of the other.
public final class ComparedRuns {
    private final Run left;
    private final Run right;
    private final Comparison comparison;
    private final ReadOnlyIntegerWrapper row = new ReadOnlyIntegerWrapper();

    ComparedRuns(Run left, Run right) {
        this.left = left;
        this.right = right;
        comparison = new Comparison(left.replay(), right.replay());
        row.set(comparison.firstDifference().orElse(0));
    }

    Comparison comparison() {
        return comparison;
    }

    ReadOnlyIntegerProperty rowProperty() {
        return row.getReadOnlyProperty();
    }

    void seek(int index) {
        row.set(Math.clamp(index, 0, comparison.rows().size() - 1));
    }

    void step(int direction) {
        seek(row.get() + direction);
    }

    RunStep left() {
        return RunStep.of(left, comparison.rows().get(row.get()).left());
    }

    RunStep right() {
        return RunStep.of(right, comparison.rows().get(row.get()).right());
    }

    boolean differs() {
        return !comparison.rows().get(row.get()).difference().isEmpty();
    }

    /// One sentence on whether the runs differ at this row.
    String headline() {
        int first = comparison.firstDifference().orElse(-1);
        if (first < 0) {
            return "The two runs do the same at every step.";
        }
        return row.get() == first
                ? "This is the first difference."
                : row.get() == comparison.firstConsequence().orElse(-1)
                        ? "This is where it shows."
                        : differs()
                                ? "They differ here too."
                                : row.get() < first ? "So far they are the same." : "Here they are alike.";
    }

    /// What differs at this row. At the first difference, it also says what that leads to later.
    String explanation() {
        String here = comparison.rows().get(row.get()).difference();
        int shows = comparison.firstConsequence().orElse(-1);
        boolean cause = row.get() == comparison.firstDifference().orElse(-1) && shows > row.get();
        return cause
                ? here + "\nThe effect comes " + Numbers.counted(shows - row.get(), "step") + " later. "
                        + comparison.rows().get(shows).difference()
                : here;
    }
}
