package altstack.ui;

import altstack.recording.FileNames;
import altstack.recording.InputException;
import altstack.recording.UnavailableException;
import altstack.runs.LabRunner;
import altstack.runs.RunResult;
import altstack.script.Course;
import altstack.script.Input;
import java.nio.file.Path;
import java.util.function.Consumer;

/// What a window starts with.
///
/// @param then what to do once the window is there
record StartupState(RunResult result, int step, Consumer<AppWindow> then) {

    static StartupState of(LabRunner runner, Launcher.Source source, int step)
            throws InputException, UnavailableException {
        Input input;
        try {
            input = source.get();
        } catch (InputException e) {
            if (e.line() == 0 || e.file().isEmpty()) {
                throw e;
            }
            Path file = FileNames.path(e.file());
            return behind(runner, window -> window.models().files().mend(file, e));
        }
        if (input instanceof Input.OfProgram(Path file)) {
            return behind(runner, window -> window.models().files().open(file));
        }
        RunResult result = runner.open(input);
        int last = result.run().replay().last();
        if (step < 0 || step > last) {
            throw new InputException("there is no step " + step + ". This run has steps 0 to " + last + ".");
        }
        return new StartupState(result, step, _ -> {});
    }

    /// For what cannot be shown until the user has acted. The first lesson stands in behind it.
    private static StartupState behind(LabRunner runner, Consumer<AppWindow> then) {
        return new StartupState(runner.runLesson(Course.lessons().getFirst()), 0, then);
    }

    void applyTo(AppWindow window) {
        window.session().adopt(result, step);
        then.accept(window);
    }
}
