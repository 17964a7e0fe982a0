package altstack.cli;

import altstack.lab.Lab;
import altstack.recording.InputException;
import altstack.recording.UnavailableException;
import altstack.replay.Replay;
import altstack.script.Course;
import altstack.script.Input;
import altstack.script.Lesson;
import altstack.ui.Launcher;
import altstack.ui.NoDisplayException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "open", description = "Opens the window on a lesson, a script, a recording or a program.")
final class OpenCommand implements Callable<Integer> {
    private final Terminal terminal;

    @Parameters(
            paramLabel = "INPUT",
            arity = "0..1",
            description = "A lesson's id or number, or a file. By default, the first lesson.")
    private @Nullable String input;

    @Option(names = "--step", paramLabel = "N", description = "Starts at this step. The first is 0.")
    private int step;

    @Option(names = "--present", description = "Starts full screen, for a projector.")
    private boolean present;

    OpenCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws InputException, UnavailableException {
        Lesson first = Course.lessons().getFirst();
        try {
            Desktop.require();
            String name = input;
            Launcher.run(() -> name == null ? new Input.OfLesson(first) : Input.named(name), step, present);
        } catch (NoDisplayException e) {
            if (input != null) {
                var _ = Input.named(input);
                throw new UnavailableException(
                        e.getMessage() + ". \"altstack run\" and \"altstack report\" work without one.");
            }
            terminal.complain(e.getMessage() + ". Here is the first lesson in words.");
            narrate(first);
        }
        return Exit.FINE;
    }

    private void narrate(Lesson lesson) throws InputException {
        try {
            Narrator.tell(terminal, new Replay(Lab.record(lesson.script())), "live on");
        } catch (UnavailableException e) {
            terminal.complain(e.getMessage() + ".");
            Narrator.tell(terminal, new Replay(lesson.recorded()), "recorded on");
        }
        terminal.print(
                "\nNext: \"altstack lessons\" lists the course, and \"altstack run 2\" narrates the second lesson.");
    }
}
