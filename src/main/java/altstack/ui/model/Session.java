package altstack.ui.model;

import altstack.preferences.Drafts;
import altstack.preferences.Progress;
import altstack.preferences.UserFolders;
import altstack.recording.Event.Concluded;
import altstack.recording.InputException;
import altstack.recording.TextFile;
import altstack.script.Course;
import altstack.script.Input;
import altstack.script.Lesson;
import altstack.script.Script;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SequencedSet;
import java.util.concurrent.Executor;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;

/// One window's runs, and everything that the user can do to them.
public final class Session implements AutoCloseable {
    /// The oldest runs make way beyond this, so that a long day does not fill the memory.
    public static final int MAX_RUNS = 100;

    private static final int MAX_EVENTS = 300_000;

    /// Starts the name of the draft of a script that the buttons and the command line have built.
    static final String CLICKED = "clicked-";

    private static final int MAX_CLICKED = 5;

    private final SequencedSet<String> clicked = new LinkedHashSet<>();
    private final Messages messages = new Messages();
    private final ObservableList<Run> runs = FXCollections.observableArrayList();
    private final Map<Integer, Integer> positions = new HashMap<>();
    private final ObjectProperty<Optional<String>> selection = new SimpleObjectProperty<>(Optional.empty());
    private final Bench bench;
    private final Background lab;
    private final SettingsViewModel settings;
    private final Progress progress;
    private final Playback playback;
    private final Drafts drafts;
    private final Editing editing;
    private int editions;
    private int acting;

    /// @param window runs a task on the JavaFX thread
    public Session(Bench bench, Run first, UserFolders folders, Executor window) {
        this.bench = bench;
        lab = new Background("lab", window, messages);
        settings = new SettingsViewModel(folders, messages);
        progress = new Progress(folders);
        playback = new Playback(first, settings);
        drafts = new Drafts(
                folders,
                failure -> window.execute(
                        () -> messages.complain("Unsaved edits cannot be backed up. " + failure.getMessage())));
        editing = new Editing(drafts);
        runs.add(first);
        playback.momentProperty().subscribe((_, now) -> arrivedAt(now));
        bench.onHostExit(() ->
                window.execute(() -> lab.run(bench::noticeEnd, ended -> ended.ifPresent(this::killedFromOutside))));
    }

    public Messages messages() {
        return messages;
    }

    public SettingsViewModel settings() {
        return settings;
    }

    public Progress progress() {
        return progress;
    }

    public Playback playback() {
        return playback;
    }

    /// The script editor.
    public Editing editing() {
        return editing;
    }

    public Background lab() {
        return lab;
    }

    public Run run() {
        return playback.moment().run();
    }

    public ObservableList<Run> runs() {
        return FXCollections.unmodifiableObservableList(runs);
    }

    /// The id of what the inspector should show.
    public ObjectProperty<Optional<String>> selection() {
        return selection;
    }

    Bench bench() {
        return bench;
    }

    Drafts drafts() {
        return drafts;
    }

    private void arrivedAt(Moment now) {
        positions.put(now.run().id(), now.index());
        selection.set(Optional.empty());
        messages.fade();
        Lesson lesson = now.run().lesson();
        if (lesson != null && now.step().event() instanceof Concluded) {
            try {
                progress.markFinished(lesson.id());
            } catch (InputException e) {
                messages.complain("Your progress cannot be kept. " + e.getMessage());
            }
        }
    }

    public void open(Lesson lesson) {
        open(new Input.OfLesson(lesson));
    }

    void open(Input input) {
        lab.run(() -> bench.open(input), result -> leaveEditorFor(() -> adopt(result, 0)));
    }

    public void openNextLesson(int direction) {
        int number = runs.reversed().stream()
                .filter(run -> run.id() == run().family())
                .map(Run::lesson)
                .filter(Objects::nonNull)
                .mapToInt(Lesson::number)
                .findFirst()
                .orElse(0);
        Course.find(Integer.toString(number + direction)).ifPresent(this::open);
    }

    public void newLab() {
        open(new Input.OfScript(new Script("", "", List.of())));
    }

    /// Goes back to a run, where it was left.
    public void show(Run run) {
        leaveEditorFor(() -> playback.show(run, positions.getOrDefault(run.id(), 0)));
    }

    /// Goes back to the lesson or the run that the present one has branched from.
    public void showOriginal() {
        runs.stream().filter(run -> run.id() == run().family()).findFirst().ifPresent(this::show);
    }

    /// The editor's text belongs to the run that is being left.
    private void leaveEditorFor(Runnable change) {
        boolean unsaved = editing.isChanged();
        editing.end();
        change.run();
        if (unsaved && messages.currentProperty().get().isEmpty()) {
            messages.inform("Your edits to the other script are kept under " + Recovery.WHERE + ".");
        }
    }

    public void adopt(Bench.Result result, int step) {
        remember(result.run());
        playback.show(result.run(), step);
        if (result.refusal() != null) {
            messages.complain(result.refusal());
        } else if (result.run().report().gap() instanceof String gap) {
            messages.complain(gap);
        }
    }

    void remember(Run run) {
        int known = runs.stream().map(Run::id).toList().indexOf(run.id());
        if (known >= 0) {
            runs.set(known, run);
        } else {
            runs.add(run);
        }
        while (runs.size() > MAX_RUNS
                || (runs.size() > 2
                        && runs.stream().mapToInt(each -> each.replay().last()).sum() > MAX_EVENTS)) {
            int oldest = runs.removeFirst().id();
            positions.remove(oldest);
            playback.forget(oldest);
        }
    }

    /// Carries out commands after the step on show.
    public void act(List<String> commands) {
        if (editing.isChanged()) {
            messages.complain("The script has edits that have not been run. Run them or discard them first.");
            return;
        }
        editing.end();
        Moment from = playback.moment();
        boolean atEnd = acting > 0 || playback.isCatchingUp();
        acting++;
        lab.run(
                () -> {
                    Run base = atEnd ? bench.latest(from.run()) : from.run();
                    int step = atEnd ? base.replay().last() : from.index();
                    return Map.entry(bench.act(base, step, commands), step);
                },
                done -> acted(done.getKey(), done.getValue()),
                failure -> {
                    acting--;
                    messages.complain(failure);
                });
    }

    private void acted(Bench.Result result, int from) {
        acting--;
        Run run = result.run();
        remember(run);
        clicked.addLast(CLICKED + run.id() + Script.EXTENSION);
        drafts.keep(clicked.getLast(), run.script());
        if (clicked.size() > MAX_CLICKED) {
            drafts.forget(clicked.removeFirst());
        }
        playback.playThrough(run, from, run.replay().last());
        if (result.refusal() != null) {
            messages.complain(result.refusal());
        }
    }

    private void killedFromOutside(Run run) {
        boolean watching = run().id() == run.id();
        int step = playback.moment().isLast()
                ? run.replay().last()
                : playback.moment().index();
        remember(run);
        if (watching) {
            playback.show(run, step);
        }
    }

    public void edit() {
        if (!editing.openProperty().get() && !run().isTraced()) {
            edit(run().script(), run().script());
        }
    }

    void edit(String saved, String text) {
        editing.begin(++editions + "-script" + Script.EXTENSION, saved, text);
    }

    /// Runs the editor's text from its first line, as a new run.
    public void runEdited() {
        Run original = run();
        String text = TextFile.withPlainLineEnds(
                editing.openProperty().get() ? editing.textProperty().get() : original.script());
        lab.run(() -> bench.rerun(original, Script.parse("", text)), result -> {
            if (result.refusal() == null) {
                editing.end();
            }
            adopt(result, result.run().replay().last());
        });
    }

    @Override
    public void close() {
        bench.onHostExit(() -> {});
        lab.close();
        bench.close();
        // What was only clicked together is kept in case of a crash. What was typed stays until it is saved.
        clicked.forEach(drafts::forget);
        drafts.close();
    }
}
