package altstack.runs;

import altstack.recording.InputException;
import altstack.recording.UnavailableException;
import altstack.tracer.CSource;
import altstack.tracer.Compilation;
import altstack.tracer.Launch;
import altstack.tracer.Tracer;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// Makes one run of a user's program, under the tracer. Another thread may [#stop] it.
public final class ProgramRunner {
    /// @param run absent if the source did not compile
    /// @param problems the compiler's errors and warnings. If there is a run, they are all warnings.
    public record CompiledRun(@Nullable Run run, List<InputException> problems) {}

    private final Tracer tracer;

    /// @param command the program's name and its arguments
    /// @param output is given what the program prints, on a background thread
    public ProgramRunner(List<String> command, Consumer<byte[]> output) {
        tracer = new Tracer(Launch.of(command).capturing(output));
    }

    /// Runs the executable that the command names.
    public Run runExecutable() throws InputException, UnavailableException {
        return toRun(tracer.run());
    }

    /// Compiles a source, and runs the result with the command's arguments.
    public CompiledRun compileAndRun(CSource source) throws InputException, UnavailableException {
        Tracer.requireSupport();
        try (Compilation compilation = Compilation.of(source)) {
            return new CompiledRun(
                    compilation.succeeded() ? toRun(tracer.run(compilation.executable())) : null,
                    compilation.problems());
        }
    }

    /// Kills the program. The run keeps what was captured until then, and gives `why` as its ending.
    public void stop(String why) {
        tracer.stop(why);
    }

    private static Run toRun(Tracer.Trace trace) {
        return Run.of(trace.recording().header().title(), Run.Origin.LIVE, null, trace.recording());
    }
}
