package altstack.runs.whatif;

import altstack.recording.InputException;
import altstack.recording.StackFlags;
import altstack.replay.Replay;
import altstack.replay.Step;
import altstack.runs.whatif.OpenFrames.OpenFrame;
import altstack.script.Command;
import altstack.script.Script;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/// The commands that a recorded script carried out, each with where its thread stood just before it.
final class Outline {
    /// @param frames the calls and handlers that it ran in, innermost first
    /// @param onAlternateStack whether the kernel would have refused to change the alternate stack there
    record Line(int number, Command.Deed command, List<OpenFrame> frames, boolean onAlternateStack) {
        /// Leaving a handler puts back the mask and the alternate stack, and so undoes a change made just before.
        boolean leaves() {
            return command == Command.Plain.RETURN || command == Command.Plain.LONGJMP;
        }

        /// Whether the thread was asleep or computing, so that no command can be added before this one.
        boolean isBusy() {
            return !frames.isEmpty() && frames.getFirst().kind() == OpenFrames.Kind.ACTIVITY;
        }
    }

    private final NavigableMap<Integer, Line> lines = new TreeMap<>();

    /// @throws InputException if the recording's script cannot be parsed
    Outline(Replay replay) throws InputException {
        Map<Integer, Command> commands = Script.parse(
                        "", replay.recording().header().script())
                .lines()
                .stream()
                .collect(Collectors.toMap(Script.Line::number, Script.Line::command));
        OpenFrames frames = new OpenFrames(line -> line);
        boolean onAlternateStack = false;
        for (Step step : replay) {
            int number = step.entry().line();
            if (commands.get(number) instanceof Command.Deed command) {
                lines.putIfAbsent(number, new Line(number, command, frames.now(), onAlternateStack));
            }
            frames.follow(step.entry());
            onAlternateStack = step.thread().state().stack().flags().has(StackFlags.ONSTACK);
        }
    }

    Collection<Line> lines() {
        return lines.values();
    }

    Optional<Line> line(int number) {
        return Optional.ofNullable(lines.get(number));
    }

    /// The last line before another whose command is of the wanted kind.
    Optional<Line> lastBefore(Line line, Predicate<Command.Deed> wanted) {
        return lines.headMap(line.number(), false).reversed().values().stream()
                .filter(earlier -> wanted.test(earlier.command()))
                .findFirst();
    }

    /// The nearest line before which a command can be added: the given one if it is suitable, or else the line that
    /// entered its call or handler, and so on outwards. All of these ran in the same thread.
    Line outwardsFrom(Line start, Predicate<Line> suitable) {
        Line line = start;
        while (!line.frames().isEmpty() && (line.isBusy() || !suitable.test(line))) {
            OpenFrame frame = line.command() == Command.Plain.LONGJMP
                    ? line.frames().getLast()
                    : line.frames().getFirst();
            if (!(lines.get(frame.line()) instanceof Line outer) || outer.number() >= line.number()) {
                break;
            }
            line = outer;
        }
        return line;
    }
}
