package altstack.tracer.symbols;

import altstack.recording.InputException;
import altstack.recording.Program;
import altstack.recording.TextFile;
import java.io.File;
import java.nio.file.InvalidPathException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/// The source files that a trace has passed through, kept end to end for its recording.
public final class Sources {
    private static final int MAX_FILES = 16;
    private static final int MAX_CHARACTERS = 2 << 20;

    private record Kept(int firstLine, List<String> lines) {}

    private final Map<String, Kept> byPath = new HashMap<>();
    private final List<Program.Source> files = new ArrayList<>();
    private final StringBuilder text = new StringBuilder();
    private int lines;

    /// Headers and runtimes that came with the system or a compiler are not the user's code.
    static boolean isSystem(String path) {
        return Stream.of("/usr/", "/lib", "/rustc/", "/build/").anyMatch(path::startsWith)
                && !path.startsWith("/usr/local/src/");
    }

    /// A file's line as a line of the whole text, or 0.
    public int lineOf(String path, int number) {
        Kept kept = byPath.computeIfAbsent(path.replace("/./", "/"), this::keep);
        if (number > kept.lines().size()) {
            return 0;
        }
        // A function's first instruction belongs to its opening brace, and the line above says more.
        boolean brace = number > 1 && kept.lines().get(number - 1).strip().equals("{");
        return kept.firstLine() + number - (brace ? 2 : 1);
    }

    private Kept keep(String path) {
        File file = new File(path);
        try {
            if (files.size() < MAX_FILES && text.length() < MAX_CHARACTERS && file.isFile()) {
                List<String> content = TextFile.decodeAnyhow(path, TextFile.bytes(file.toPath()))
                        .text()
                        .lines()
                        .toList();
                files.add(new Program.Source(file.getName(), lines + 1));
                content.forEach(line -> text.append(line).append('\n'));
                lines += content.size();
                return new Kept(lines - content.size() + 1, content);
            }
            return new Kept(0, List.of());
        } catch (InputException | InvalidPathException e) {
            return new Kept(0, List.of());
        }
    }

    public String text() {
        return text.toString();
    }

    public List<Program.Source> files() {
        return files;
    }
}
