package altstack.cli;

import altstack.recording.AtomicFile;
import altstack.recording.InputException;
import altstack.recording.UnavailableException;
import altstack.script.Input;
import altstack.script.c.CProgram;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "export", description = "Writes a run in another form.")
final class ExportCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Parameters(paramLabel = "INPUT", description = "A lesson, a script or a recording.")
    private String input = "";

    @Option(
            names = {"-o", "--output"},
            required = true,
            paramLabel = "OUT.c",
            description = "The C program that the script stands for.")
    private Path output = Path.of("");

    ExportCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws InputException, UnavailableException {
        if (!output.toString().endsWith(".c")) {
            throw new InputException(output.toString(), 0, "the name must end in .c.");
        }
        Outputs.refuseOverwriting(input, output);
        AtomicFile.write(
                output, CProgram.of(Runs.of(Input.named(input), terminal)).text());
        return Exit.FINE;
    }
}
