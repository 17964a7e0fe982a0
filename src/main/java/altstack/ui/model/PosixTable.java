package altstack.ui.model;

import static java.util.Objects.requireNonNull;

import altstack.analysis.Conformance;
import altstack.analysis.Verdict;
import altstack.lab.Lessons;
import altstack.recording.Machine;
import altstack.recording.Recording;
import altstack.recording.UnavailableException;
import altstack.replay.Replay;
import altstack.script.Course;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Function;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.ReadOnlyObjectWrapper;

/// The verdicts of `conform`, worked out the first time that someone looks.
public final class PosixTable {

    /// @param source which kernel the verdicts are about
    public record Table(String source, List<Verdict> verdicts) {}

    private final ReadOnlyObjectWrapper<Optional<Table>> table = new ReadOnlyObjectWrapper<>(Optional.empty());
    private final Background background;

    public PosixTable(Session session, Executor window) {
        background = new Background("conform", window, session.messages());
    }

    public ReadOnlyObjectProperty<Optional<Table>> tableProperty() {
        return table.getReadOnlyProperty();
    }

    public void load() {
        if (table.get().isEmpty() && !background.isBusy()) {
            background.run(PosixTable::judge, result -> table.set(Optional.of(result)));
        }
    }

    private static Table judge() {
        try {
            Map<String, Recording> runs = Lessons.recordAsFarAsTheyRun(Conformance.lessons());
            return judge("Tried just now on ", id -> requireNonNull(runs.get(id)));
        } catch (UnavailableException e) {
            return judge("Not this machine: recorded on ", id -> Course.get(id).recorded());
        }
    }

    private static Table judge(String how, Function<String, Recording> runs) {
        Machine machine = runs.apply(Conformance.lessons().getFirst()).header().machine();
        return new Table(
                how + machine.system() + ", " + machine.cpu() + ".", Conformance.judge(runs.andThen(Replay::new)));
    }
}
