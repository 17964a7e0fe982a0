package altstack.cli;

import altstack.analysis.Report;
import altstack.recording.InputException;
import altstack.recording.RecordingFile;
import altstack.recording.UnavailableException;
import altstack.replay.Replay;
import altstack.script.Input;
import altstack.script.Lesson;
import altstack.script.Script;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "run", description = "Runs a lesson or script live, with no window, and narrates each step.")
final class RunCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Parameters(paramLabel = "LESSON|FILE.lab", description = "A lesson's id or number, or a script.")
    private String input = "";

    @Option(
            names = {"-o", "--output"},
            paramLabel = "OUT.altstack",
            description = "Saves the recording.")
    private @Nullable Path output;

    @Option(names = "--json", description = "Prints the report as JSON instead.")
    private boolean json;

    RunCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws InputException, UnavailableException {
        Script script = switch (Input.named(input)) {
            case Input.OfLesson(Lesson lesson) -> lesson.script();
            case Input.OfScript(Script own) -> own;
            case Input.OfProgram(Path file) -> throw Runs.notARun(file);
                    case Input.OfRecording _ ->
                throw new InputException(
                        input, 0, "this is a recording. Use \"altstack report\" or \"altstack open\" on it.");
        };
        Outputs.refuseOverwriting(input, output);
        Runs.Result run = Runs.live(script);
        Replay replay = new Replay(run.recording());
        Report report = Report.of(replay);
        if (json) {
            terminal.json(report);
        } else {
            Narrator.tell(terminal, replay, "live on");
        }
        for (Report.Expectation failure : report.failures()) {
            terminal.complain(script.name() + ":" + failure.line() + ": expected " + failure.expected() + ", but found "
                    + failure.found() + ".");
        }
        if (output != null) {
            RecordingFile.write(run.recording(), output);
        }
        if (run.refusal() != null) {
            throw run.refusal();
        }
        return report.failures().isEmpty() ? Exit.FINE : Exit.FAILED_CHECK;
    }
}
