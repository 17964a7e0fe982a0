package altstack.ui.model;

import altstack.script.Course;
import altstack.script.Gallery;
import altstack.script.Input;
import altstack.script.Lesson;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;

/// What the run on show can be compared with.
public final class Comparisons {
    private static final int MAX_OTHERS = 8;

    public record Candidate(String label, Runnable choose) {}

    private final Session session;
    private final ProgramDesk desk;
    private final Documents.Picker picker;
    private final ObjectProperty<Optional<Pairing>> pairing = new SimpleObjectProperty<>(Optional.empty());

    public Comparisons(Session session, ProgramDesk desk, Documents.Picker picker) {
        this.session = session;
        this.desk = desk;
        this.picker = picker;
    }

    public ObjectProperty<Optional<Pairing>> pairingProperty() {
        return pairing;
    }

    /// The natural partner comes first: a lesson's pair, a branch's original, or an example's twin.
    public List<Candidate> candidates() {
        Run run = session.run();
        List<Candidate> candidates = new ArrayList<>();
        Optional.ofNullable(run.lesson())
                .map(Lesson::pair)
                .map(Course::get)
                .ifPresent(pair -> candidates.add(new Candidate(
                        "Its pair: " + pair.title(),
                        () -> session.lab().run(() -> session.bench().lesson(pair), other -> compare(run, other)))));
        session.runs().stream()
                .filter(other -> other.id() == run.parent())
                .forEach(original -> candidates.add(
                        new Candidate("Its original: " + original.name(), () -> compare(original, run))));
        Gallery.twinOf(run.isTraced() ? run.name() : "")
                .ifPresent(twin -> candidates.add(new Candidate(
                        "Run its twin: " + twin, () -> desk.traceExample(twin, other -> compare(run, other)))));
        session.runs().reversed().stream()
                .filter(other -> other.id() != run.id() && other.id() != run.parent())
                .limit(MAX_OTHERS)
                .forEach(other -> candidates.add(new Candidate(other.describe(), () -> compare(run, other))));
        candidates.add(new Candidate(
                "A recording or script…", () -> picker.open("Compare with").ifPresent(file -> withFile(run, file))));
        return candidates;
    }

    private void withFile(Run run, Path file) {
        session.lab().run(() -> session.bench().open(Input.of(file)).run(), other -> compare(run, other));
    }

    private void compare(Run left, Run right) {
        pairing.set(Optional.of(new Pairing(left, right)));
    }
}
