package altstack.cli;

import altstack.recording.InputException;
import altstack.recording.UnavailableException;
import altstack.runs.BatchRunner;
import altstack.runs.Run;
import altstack.runs.RunResult;
import altstack.script.Input;

/// Gets the run that a command's input names, for the commands that need all of it.
final class RunInputs {
    private RunInputs() {}

    /// Tells the user if the run is damaged, or is a lesson's recording in place of a live run.
    ///
    /// @throws InputException if a script does not get to its end
    static Run open(Input input, Terminal terminal) throws InputException, UnavailableException {
        RunResult result = new BatchRunner().open(input);
        switch (result) {
            case RunResult.ScriptFailed failed -> throw failed.error();
            case RunResult.Damaged damaged -> terminal.printError(damaged.damage());
            case RunResult.Prerecorded(Run run, String reason) ->
                terminal.printError(reason + ". Using the run recorded on "
                        + run.header().machine().system() + ".");
            case RunResult.Complete _ -> {
                // There is nothing to tell.
            }
        }
        return result.run();
    }
}
