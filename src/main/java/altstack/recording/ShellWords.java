package altstack.recording;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// Arguments as a shell would quote them. Nothing is ever expanded or run.
public final class ShellWords {
    private ShellWords() {}

    public static String quote(String word) {
        return word.matches("[\\p{L}\\p{N}_./:=+,@%-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }

    public static String join(List<String> words) {
        return words.stream().map(ShellWords::quote).collect(joining(" "));
    }

    public static List<String> split(String line) throws InputException {
        List<String> words = new ArrayList<>();
        StringBuilder word = null;
        char quote = 0;
        for (int i = 0; i < line.length(); i++) {
            char c = line.charAt(i);
            if (quote == 0 && (Character.isWhitespace(c) || Character.isSpaceChar(c))) {
                word = flush(word, words);
                continue;
            }
            word = word == null ? new StringBuilder() : word;
            if (c == '\\'
                    && i + 1 < line.length()
                    && (quote == 0 || (quote == '"' && "\"\\".indexOf(line.charAt(i + 1)) >= 0))) {
                word.append(line.charAt(++i));
            } else if (c == quote || (quote == 0 && (c == '"' || c == '\''))) {
                quote = c == quote ? 0 : c;
            } else {
                word.append(c);
            }
        }
        if (quote != 0) {
            throw new InputException("the arguments have a " + quote + " that is never closed.");
        }
        flush(word, words);
        return words;
    }

    private static @Nullable StringBuilder flush(@Nullable StringBuilder word, List<String> words) {
        if (word != null) {
            words.add(word.toString());
        }
        return null;
    }
}
