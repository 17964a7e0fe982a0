package altstack.cli;

import altstack.recording.InputException;
import altstack.recording.UnavailableException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

@Command(name = "open")
final class OpenCommand implements Callable<Integer> {
    OpenCommand(Terminal terminal) {}

    @Override
    public Integer call() throws InputException, UnavailableException {
        return 0;
    }
}
