package altstack.script.c;

import static java.util.stream.Collectors.joining;

import java.util.List;

/// C source that remembers which line of the script each of its lines stands for.
public record Listing(List<Line> lines) {

    /// @param origin the number of the script's line that it comes from, or 0 if there is none
    public record Line(String text, int origin) {
        Line indented() {
            return text.isEmpty() ? this : new Line("    " + text, origin);
        }
    }

    public String text() {
        return lines.stream().map(line -> line.text() + "\n").collect(joining());
    }
}
