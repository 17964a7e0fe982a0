package altstack.cli;

import altstack.analysis.Report;
import altstack.analysis.Study;
import altstack.recording.InputException;
import altstack.recording.UnavailableException;
import altstack.script.Input;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "report", description = "Says what happened in a run, and what is wrong.")
final class ReportCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Parameters(paramLabel = "INPUT", description = "A recording, a script or a lesson.")
    private String input = "";

    @Option(names = "--json", description = "Prints JSON.")
    private boolean json;

    ReportCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws InputException, UnavailableException {
        Study study = Study.of(Runs.of(Input.named(input), terminal));
        Report report = study.report();
        if (json) {
            terminal.json(report);
        } else {
            ReportText.print(terminal, study.replay(), report);
        }
        return report.hasError() || !report.failures().isEmpty() ? Exit.FAILED_CHECK : Exit.FINE;
    }
}
