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

    private record Kept(int firstLine, int lines) {}

    private final Map<String, Kept> byPath = new HashMap<>();
    private final List<Program.Source> files = new ArrayList<>();
    private final StringBuilder text = new StringBuilder();
    private int lines;

    /// Headers and runtimes that came with the system or a compiler are not the user's code.
    static boolean isSystem(String path) {
        return Stream.of("/usr/", "/lib", "/rustc/", "/build/").anyMatch(path::startsWith) && !path.startsWith("/usr/local/src/");
    }

    /// A file's line as a line of the whole text, or 0.
    public int lineOf(String path, int number) {
        Kept kept = byPath.computeIfAbsent(path, this::keep);
        return number <= kept.lines() ? kept.firstLine() + number - 1 : 0;
    }

    private Kept keep(String path) {
        File file = new File(path);
        try {
            if (files.size() < MAX_FILES && text.length() < MAX_CHARACTERS && file.isFile()) {
                List<String> content = TextFile.decodeAnyhow(path, TextFile.bytes(file.toPath())).text().lines().toList();
                files.add(new Program.Source(file.getName(), lines + 1));
                content.forEach(line -> text.append(line).append('\n'));
                lines += content.size();
                return new Kept(lines - content.size() + 1, content.size());
            }
            return new Kept(0, 0);
        } catch (InputException | InvalidPathException e) {
            return new Kept(0, 0);
        }
    }

    public String text() {
        return text.toString();
    }

    public List<Program.Source> files() {
        return files;
    }
}
