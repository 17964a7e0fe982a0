package altstack.cli;

import static java.util.Objects.requireNonNullElse;

import altstack.recording.Failures;
import altstack.recording.InputException;
import altstack.recording.UnavailableException;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/// Parses the command line, and turns every failure into a message and an exit status.
@Command(
        name = "altstack",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        versionProvider = Main.Version.class,
        synopsisSubcommandLabel = "[COMMAND]",
        description =
                "Shows how a signal is delivered on an alternate stack. With no command, opens the window on the first lesson.",
        exitCodeListHeading = "%nExit status:%n",
        exitCodeList = {
            "0:fine, even if a lesson's process died as expected",
            "1:an expect failed, or report found an error",
            "2:bad usage or input",
            "3:this machine cannot do it"
        })
public final class Main implements Callable<Integer> {
    private final Terminal terminal;

    private Main(Terminal terminal) {
        this.terminal = terminal;
    }

    public static void main(String[] args) {
        Locale.setDefault(Locale.ROOT);
        Terminal terminal = Terminal.ofProcess();
        Thread.setDefaultUncaughtExceptionHandler((_, failure) -> terminal.complain(Failures.describe(failure)));
        System.exit(run(terminal, args));
    }

    static int run(Terminal terminal, String... args) {
        CommandLine commands = new CommandLine(new Main(terminal))
                .addSubcommand(new OpenCommand(terminal))
                .addSubcommand(new LessonsCommand(terminal))
                .addSubcommand(new RunCommand(terminal))
                .addSubcommand("trace", new CommandLine(new TraceCommand(terminal)).setStopAtPositional(true))
                .addSubcommand(new ReportCommand(terminal))
                .addSubcommand(new ExportCommand(terminal))
                .addSubcommand(new ConformCommand(terminal))
                .addSubcommand(new DoctorCommand(terminal))
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setOut(terminal.out())
                .setErr(terminal.err())
                .setParameterExceptionHandler((mistake, _) -> misused(terminal, mistake))
                .setExecutionExceptionHandler((failure, _, _) -> failed(terminal, failure));
        try {
            return commands.execute(args);
        } catch (VirtualMachineError | LinkageError e) {
            return failed(terminal, e);
        } finally {
            terminal.out().flush();
        }
    }

    @Override
    public Integer call() throws InputException, UnavailableException {
        return new OpenCommand(terminal).call();
    }

    private static int misused(Terminal terminal, CommandLine.ParameterException mistake) {
        String command = mistake.getCommandLine().getCommandSpec().qualifiedName();
        String near = mistake instanceof CommandLine.UnmatchedArgumentException unmatched
                        && !unmatched.getSuggestions().isEmpty()
                ? " Did you mean \"" + unmatched.getSuggestions().getFirst() + "\"?"
                : "";
        terminal.complain(mistake.getMessage() + "." + near + " See \"" + command + " --help\".");
        return Exit.BAD_INPUT;
    }

    private static int failed(Terminal terminal, Throwable failure) {
        terminal.complain(Failures.describe(failure));
        return failure instanceof InputException ? Exit.BAD_INPUT : Exit.UNAVAILABLE;
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "AltStack " + requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "(unpackaged)")
            };
        }
    }
}
