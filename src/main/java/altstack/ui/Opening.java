package altstack.ui;

import altstack.recording.InputException;
import altstack.recording.UnavailableException;
import altstack.script.Course;
import altstack.script.Input;
import altstack.ui.model.Bench;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/// What a window starts with.
///
/// @param file a file to open once the window is there, because it needs the user: it has a bad line
record Opening(
        Bench.Result result,
        Launcher.Request request,
        @Nullable Path file) {

    static Opening of(Bench bench, Launcher.Request request) throws InputException, UnavailableException {
        Input input;
        try {
            input = Input.named(request.name());
        } catch (InputException e) {
            if (e.line() == 0) {
                throw e;
            }
            return new Opening(
                    bench.open(new Input.OfLesson(Course.lessons().getFirst())), request, Input.path(request.name()));
        }
        Bench.Result result = bench.open(input);
        int last = result.run().replay().last();
        if (request.step() < 0 || request.step() > last) {
            throw new InputException("there is no step " + request.step() + ". This run has steps 0 to " + last + ".");
        }
        return new Opening(result, request, null);
    }

    void applyTo(AppWindow window) {
        window.session().adopt(result, request.step());
        if (file != null) {
            window.documents().open(file);
        }
    }
}
