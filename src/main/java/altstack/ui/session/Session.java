package altstack.ui.session;

import altstack.preferences.Drafts;
import altstack.preferences.UserFolders;
import altstack.recording.InputException;
import altstack.runs.LabRunner;
import altstack.runs.Run;
import altstack.runs.RunResult;
import altstack.script.Input;
import altstack.ui.playback.Playback;
import altstack.ui.playback.RunStep;
import altstack.ui.services.BackgroundQueue;
import altstack.ui.services.Messages;
import altstack.ui.services.SettingsViewModel;
import altstack.ui.source.EditorViewModel;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.collections.FXCollections;
import javafx.collections.ObservableList;

/// One window's runs, and everything that the user can do to them.
public final class Session implements AutoCloseable {
    /// The oldest runs make way beyond this, so that a long day does not fill the memory.
    static final int MAX_RUNS = 100;

    private static final int MAX_EVENTS = 300_000;

    private final Messages messages = new Messages();
    private final ObservableList<Run> runs = FXCollections.observableArrayList();
    private final Map<Integer, Integer> positions = new HashMap<>();
    private final ObjectProperty<Optional<String>> selection = new SimpleObjectProperty<>(Optional.empty());
    private final LabRunner runner;
    private final BackgroundQueue queue;
    private final SettingsViewModel settings;
    private final Playback playback;
    private final Drafts drafts;
    private final EditorViewModel editor;

    /// @param window runs a task on the JavaFX thread
    public Session(LabRunner runner, Run first, UserFolders folders, Executor window) {
        this.runner = runner;
        queue = new BackgroundQueue("lab", window, messages);
        settings = new SettingsViewModel(folders, messages);

        playback = new Playback(first, settings);
        drafts = new Drafts(
                folders,
                failure -> window.execute(
                        () -> messages.showError("Unsaved edits cannot be backed up. " + failure.getMessage())));
        editor = new EditorViewModel(drafts);
        runs.add(first);
        playback.runStepProperty().subscribe((_, now) -> arrivedAt(now));
    }

    public Messages messages() {
        return messages;
    }

    public SettingsViewModel settings() {
        return settings;
    }

    public Playback playback() {
        return playback;
    }

    /// The script editor.
    public EditorViewModel editor() {
        return editor;
    }

    public BackgroundQueue queue() {
        return queue;
    }

    public Run run() {
        return playback.runStep().run();
    }

    public ObservableList<Run> runs() {
        return FXCollections.unmodifiableObservableList(runs);
    }

    /// The id of what the inspector should show.
    public ObjectProperty<Optional<String>> selection() {
        return selection;
    }

    public LabRunner runner() {
        return runner;
    }

    public Drafts drafts() {
        return drafts;
    }

    private void arrivedAt(RunStep now) {
        positions.put(now.run().id(), now.index());
        selection.set(Optional.empty());
        messages.clearUnlessQuestion();
    }

    public void open(Input input) {
        queue.run(() -> runner.open(input), result -> leaveEditorFor(() -> adopt(result, 0)));
    }

    /// Goes back to a run, where it was left.
    public void show(Run run) {
        leaveEditorFor(() -> playback.show(run, positions.getOrDefault(run.id(), 0)));
    }

    /// Goes back to the lesson or the run that the present one has branched from.
    public void showOriginal() {
        runs.stream().filter(run -> run.id() == run().rootId()).findFirst().ifPresent(this::show);
    }

    /// The editor's text belongs to the run that is being left.
    private void leaveEditorFor(Runnable change) {
        boolean unsaved = editor.isChanged();
        editor.end();
        change.run();
        if (unsaved && messages.currentProperty().get().isEmpty()) {
            messages.showInfo("Your edits to the other script are kept under " + EditorViewModel.DRAFTS_MENU + ".");
        }
    }

    public void adopt(RunResult result, int step) {
        remember(result.run());
        playback.show(result.run(), step);
        if (!reportProblem(result) && result.run().report().gap() instanceof String gap) {
            messages.showError(gap);
        }
    }

    /// Tells the user if a run is incomplete.
    ///
    /// @return whether there was anything to tell
    public boolean reportProblem(RunResult result) {
        InputException problem = switch (result) {
            case RunResult.ScriptFailed failed -> failed.error();
            case RunResult.Damaged damaged -> new InputException(damaged.damage());
            // The top bar already says when a lesson is a recording.
            case RunResult.Complete _, RunResult.Prerecorded _ -> null;
        };
        if (problem != null) {
            messages.showError(problem);
        }
        return problem != null;
    }

    public void remember(Run run) {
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

    @Override
    public void close() {

        queue.close();
        runner.close();

        drafts.close();
    }
}
