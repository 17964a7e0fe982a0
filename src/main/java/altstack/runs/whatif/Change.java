package altstack.runs.whatif;

import altstack.script.Command;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/// An edit at one line of a script.
///
/// @param added the commands that are put before the line
/// @param replacement what the line becomes, or null if it is removed
/// @param movesLine the added commands enter or leave a call or a handler, and the line is meant to run where they
///     end up
public record Change(
        int line,
        Command.Deed original,
        List<Command.Deed> added,
        Command.@Nullable Deed replacement,
        boolean movesLine) {
    static Change replace(Outline.Line line, Command.@Nullable Deed replacement) {
        return new Change(line.number(), line.command(), List.of(), replacement, false);
    }

    static Change addBefore(Outline.Line line, List<Command.Deed> commands) {
        return new Change(line.number(), line.command(), commands, line.command(), false);
    }

    static Change moveBy(Outline.Line line, List<Command.Deed> commands) {
        return new Change(line.number(), line.command(), commands, line.command(), true);
    }

    /// The edit in one sentence, such as `Added “block SIGUSR1” before “raise SIGUSR1”.`
    public String describe() {
        if (!added.isEmpty()) {
            return "Added " + added.stream().map(Change::quoted).collect(Collectors.joining(", ")) + " before "
                    + quoted(original) + ".";
        }
        return replacement == null
                ? "Removed " + quoted(original) + "."
                : "Changed " + quoted(original) + " to " + quoted(replacement) + ".";
    }

    private static String quoted(Command command) {
        return "“" + command.text() + "”";
    }
}
