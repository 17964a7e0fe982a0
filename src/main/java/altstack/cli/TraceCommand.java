package altstack.cli;

import altstack.analysis.Study;
import altstack.recording.InputException;
import altstack.recording.Numbers;
import altstack.recording.Recording;
import altstack.recording.RecordingFile;
import altstack.recording.ShellWords;
import altstack.recording.UnavailableException;
import altstack.script.Input;
import altstack.tracer.Launch;
import altstack.tracer.Tracer;
import altstack.ui.Launcher;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "trace", description = "Records any program and says what is wrong. It exits as the program did.")
final class TraceCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Parameters(paramLabel = "PROGRAM [ARG]", hideParamSyntax = true, arity = "1..*", description = "An executable, or a .c file to compile first.")
    private List<String> command = new ArrayList<>();

    @Option(names = {"-o", "--output"}, paramLabel = "OUT.altstack", description = "Saves the recording.")
    private @Nullable Path output;

    @Option(names = "--timeout", paramLabel = "S", description = "Ends the program after so many seconds. Default ${DEFAULT-VALUE}, and 0 for never.")
    private double seconds = Launch.DEFAULT_SECONDS;

    @Option(names = "--max-events", paramLabel = "N", description = "Ends the program after so many events. Default ${DEFAULT-VALUE}.")
    private int maxEvents = Launch.DEFAULT_EVENTS;

    @Option(names = "--open", description = "Opens the window on the recording afterwards.")
    private boolean open;

    TraceCommand(Terminal terminal) {
        this.terminal = terminal.aside();
    }

    @Override
    public Integer call() throws InputException, UnavailableException {
        if (!(seconds >= 0 && seconds < Integer.MAX_VALUE) || maxEvents < 1 || maxEvents > Launch.MOST_EVENTS) {
            throw new InputException("--timeout must be 0 or more, and --max-events from 1 to " + Numbers.grouped(Launch.MOST_EVENTS) + ".");
        }
        Outputs.refuseOverwriting(command.getFirst(), output);
        Outputs.requireWritable(output);
        Tracer tracer = new Tracer(Launch.of(command).limited(Duration.ofMillis((long) Math.ceil(seconds * 1000)), maxEvents));
        CompletableFuture<?> warm = CompletableFuture.runAsync(output == null ? () -> {} : RecordingFile::warmUp);
        Tracer.Trace trace;
        int status;
        try (Interrupts interrupts = new Interrupts(tracer)) {
            trace = tracer.run();
            warm.join();
            CompletableFuture<Study> study = CompletableFuture.supplyAsync(() -> Study.of(trace.recording()));
            try {
                if (output != null) {
                    RecordingFile.write(trace.recording(), output);
                }
            } finally {
                ReportText.summarise(terminal, study.join().replay(), study.join().report());
            }
            status = study.join().report().cutShort() ? interrupts.status().orElse(trace.status()) : trace.status();
        }
        if (open) {
            show(trace.recording());
        } else {
            terminal.print("\n" + (output != null ? "To see it: altstack open " + ShellWords.quote(output.toString()) : "To see it, add --open. To keep it, add -o run.altstack."));
        }
        return status;
    }

    private void show(Recording recording) throws InputException {
        try {
            Desktop.require();
            Launcher.run(() -> new Input.OfRecording(recording.header().title(), new RecordingFile.Contents(recording, null)), 0, false);
        } catch (UnavailableException e) {
            terminal.complain(e.getMessage() + ".");
        }
    }
}
