package altstack.cli;

import altstack.lab.Lab;
import altstack.recording.InputException;
import altstack.recording.Recording;
import altstack.recording.RecordingFile;
import altstack.recording.ShellWords;
import altstack.recording.UnavailableException;
import altstack.script.Input;
import altstack.script.Lesson;
import altstack.script.Script;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/// Gets a recording for what the user named.
final class Runs {

    /// @param refusal the line that could not be run, if the script did not get to its end
    record Result(Recording recording, @Nullable InputException refusal) {}

    private Runs() {}

    /// Runs a script as far as it goes.
    static Result live(Script script) throws UnavailableException {
        try (Lab lab = Lab.start()) {
            try {
                lab.run(script);
                lab.finish();
                return new Result(lab.recording(script), null);
            } catch (InputException e) {
                lab.stop("line " + e.line() + " could not be run");
                return new Result(lab.recording(script), e);
            }
        }
    }

    /// A lesson that cannot run here is taken from its recording, and the user is told so.
    static Recording of(Input input, Terminal terminal) throws InputException, UnavailableException {
        return switch (input) {
            case Input.OfScript(Script script) -> Lab.record(script);
            case Input.OfProgram(Path file) -> throw notARun(file);
            case Input.OfLesson(Lesson lesson) -> {
                try {
                    yield Lab.record(lesson.script());
                } catch (UnavailableException e) {
                    Recording recording = lesson.recorded();
                    terminal.complain(e.getMessage() + ". Using the run recorded on "
                            + recording.header().machine().system() + ".");
                    yield recording;
                }
            }
            case Input.OfRecording(String _, RecordingFile.Contents contents) -> {
                if (contents.damage() != null) {
                    terminal.complain(contents.damage());
                }
                yield contents.recording();
            }
        };
    }

    static InputException notARun(Path program) {
        String name = ShellWords.quote(program.getParent() == null ? "./" + program : program.toString());
        return new InputException(
                program.toString(), 0, "this is a program. Record it first: altstack trace -o run.altstack -- " + name);
    }
}
