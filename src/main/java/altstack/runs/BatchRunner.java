package altstack.runs;

import altstack.lab.Lab;
import altstack.recording.InputException;
import altstack.recording.Recording;
import altstack.recording.ShellWords;
import altstack.recording.UnavailableException;
import altstack.script.Script;
import java.nio.file.Path;
import java.util.function.Function;

/// The command line's runner. Each script gets a host of its own, which exits when the script ends.
public final class BatchRunner extends Runner {
    @Override
    RunResult execute(Script script, Function<Recording, Run> toRun) throws UnavailableException {
        try (Lab lab = Lab.start()) {
            InputException error = runUntilError(lab, script);
            if (error == null) {
                lab.finish();
            } else {
                lab.stop("line " + error.line() + " could not be run");
            }
            return resultOf(toRun.apply(lab.recording(script)), error);
        }
    }

    @Override
    Lab newLab() throws UnavailableException {
        return Lab.start();
    }

    @Override
    public InputException programRefused(Path program) {
        String name = ShellWords.quote(program.getParent() == null ? "./" + program : program.toString());
        return new InputException(
                program.toString(), 0, "this is a program. Record it first: altstack trace -o run.altstack -- " + name);
    }
}
