package altstack.script.c;

import altstack.recording.Signal;
import altstack.script.Size;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/// Spells a script's values in C. Whatever a user wrote stays inside its string or comment.
final class CText {
    private static final int WIDTH = 48;
    private static final int LAST_ASCII = 0x7f;

    private CText() {}

    /// A C identifier for a script's name. A character outside ASCII becomes `U` and its code.
    static String identifier(String prefix, String name) {
        StringBuilder text = new StringBuilder(prefix);
        name.toLowerCase(Locale.ROOT)
                .codePoints()
                .forEach(c -> text.append(c <= LAST_ASCII ? Character.toString(c) : "U" + Integer.toHexString(c)));
        return text.toString();
    }

    static String region(String name) {
        return identifier("stack_", name);
    }

    static String size(Size size) {
        if (size.constant() == null) {
            return bytes(size.bytes());
        }
        String constant = size.constant().name().startsWith("_")
                ? "sysconf(" + size.constant() + ")"
                : size.constant().name();
        return constant + (size.bytes() == 0 ? "" : (size.bytes() < 0 ? " - " : " + ") + bytes(Math.abs(size.bytes())));
    }

    private static String bytes(long bytes) {
        return bytes > 1024 && bytes % 1024 == 0 && bytes < 1 << 30 ? bytes / 1024 + " * 1024" : Long.toString(bytes);
    }

    static String flags(String joined) {
        return joined.replace("|", " | ");
    }

    static String signal(Signal signal) {
        return signal.name().replace("+", " + ");
    }

    /// The lines of a comment. Whatever could end it early, start a trigraph or join two lines is broken up.
    static String[] comment(String text) {
        List<String> lines = wrap(text.replace("*/", "* /")
                .replace("/*", "/ *")
                .replaceAll("\\?(?=\\?)", "? ")
                .replace("\\", "\\ ")
                .strip());
        return IntStream.range(0, lines.size())
                .mapToObj(i -> (i == 0 ? "/* " : "   ") + lines.get(i).strip() + (i == lines.size() - 1 ? " */" : ""))
                .map(line -> line.endsWith("\\") ? line + "." : line)
                .toArray(String[]::new);
    }

    /// A call of `say` with the text and a line end.
    static String[] say(String text) {
        List<String> lines = wrap(text);
        return IntStream.range(0, lines.size())
                .mapToObj(i -> (i == 0 ? "say(\"" : "    \"")
                        + escape(lines.get(i))
                        + (i == lines.size() - 1 ? "\\n\");" : "\""))
                .toArray(String[]::new);
    }

    /// Two question marks could start a trigraph.
    private static String escape(String text) {
        return text.replace("\\", "\\\\").replace("\"", "\\\"").replaceAll("(?<=\\?)\\?", "\\\\?");
    }

    /// Breaks after spaces, and keeps them.
    private static List<String> wrap(String text) {
        List<String> lines = new ArrayList<>(List.of(""));
        for (String word : text.split("(?<= )", -1)) {
            if (lines.getLast().length() + word.length() > WIDTH
                    && !lines.getLast().isEmpty()) {
                lines.add(word);
            } else {
                lines.set(lines.size() - 1, lines.getLast() + word);
            }
        }
        return lines;
    }
}
