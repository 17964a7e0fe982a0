package altstack.ui.source;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import altstack.recording.InputException;
import altstack.recording.Program;
import altstack.recording.Texts;
import altstack.runs.Run;
import altstack.script.c.CProgram;
import altstack.script.c.Listing;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/// A line of a listing.
///
/// @param number what the margin shows
/// @param origin the line that entries refer to, or 0
/// @param veiled it would give away the answer to a question that is still open
/// @param problem what went wrong on it, or nothing
public record SourceRow(int number, int origin, List<Syntax.Token> tokens, boolean veiled, String problem) {

    private static final Pattern ELSEWHERE = Pattern.compile("(?i)\\s*(title|choice)\\s.*");

    /// A script without its title and choices, which the window shows elsewhere.
    public static List<SourceRow> ofScript(Run run, int horizon) {
        List<String> lines = run.script().lines().toList();
        List<List<Syntax.Token>> tokens = Syntax.LAB.highlight(lines);
        Map<Integer, String> problems = new HashMap<>();
        run.report().failures().forEach(failure -> problems.put(failure.line(), "Found " + failure.found() + "."));
        int visible = lastOpenLine(run, horizon);
        return IntStream.rangeClosed(1, lines.size())
                .filter(number -> !ELSEWHERE.matcher(lines.get(number - 1)).matches())
                .mapToObj(number -> {
                    boolean veiled =
                            number > visible && lines.get(number - 1).matches("(?i)\\s*(expect|say|ask|takeaway|#).*");
                    return new SourceRow(
                            number,
                            number,
                            tokens.get(number - 1),
                            veiled,
                            veiled ? "" : problems.getOrDefault(number, ""));
                })
                .toList();
    }

    /// The C program that a script stands for, or the reason why there is none.
    public static List<SourceRow> ofProgram(Run run, int horizon) {
        List<Listing.Line> lines;
        try {
            lines = CProgram.of(run.replay().recording()).lines();
        } catch (InputException e) {
            return List.of(new SourceRow(
                    1, 0, List.of(new Syntax.Token("There is no C for this run: " + e.reason(), "prose")), false, ""));
        }
        List<List<Syntax.Token>> tokens =
                Syntax.C.highlight(lines.stream().map(Listing.Line::text).toList());
        int visible = lastOpenLine(run, horizon);
        return IntStream.range(0, lines.size())
                .mapToObj(i -> {
                    Listing.Line line = lines.get(i);
                    boolean words = tokens.get(i).stream()
                                    .anyMatch(token -> token.style().equals("string")
                                            || token.text().strip().startsWith("assert"))
                            || tokens.get(i).stream()
                                    .allMatch(token -> token.text().isBlank()
                                            || token.style().equals("comment"));
                    return new SourceRow(i + 1, line.origin(), tokens.get(i), line.origin() > visible && words, "");
                })
                .toList();
    }

    /// One file of a traced program.
    public static List<SourceRow> ofSource(Run run, Program.Source file) {
        int first = Math.max(1, file.firstLine());
        int end = requireNonNull(run.header().program()).sources().stream()
                .mapToInt(Program.Source::firstLine)
                .filter(line -> line > first)
                .min()
                .orElse(Integer.MAX_VALUE);
        List<List<Syntax.Token>> tokens = Syntax.C.highlight(run.script()
                .lines()
                .skip(first - 1L)
                .limit((long) end - first)
                .map(Texts::printable)
                .toList());
        return IntStream.range(0, tokens.size())
                .mapToObj(i -> new SourceRow(i + 1, first + i, tokens.get(i), false, ""))
                .toList();
    }

    private static int lastOpenLine(Run run, int horizon) {
        return horizon < run.replay().last() ? run.replay().entry(horizon).line() : Integer.MAX_VALUE;
    }

    String text() {
        return tokens.stream().map(Syntax.Token::text).collect(joining());
    }
}
