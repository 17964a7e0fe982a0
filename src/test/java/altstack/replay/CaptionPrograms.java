package altstack.replay;

import altstack.support.Traced;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/// Traces of the programs in `captions.c`, each made once and shared between tests.
final class CaptionPrograms {
    private static final Path SOURCE = Path.of("src/test/resources/programs/captions.c");
    private static final Map<String, Traced> TRACES = new HashMap<>();
    private static Path executable;

    private CaptionPrograms() {}

    /// The names in the source's table of programs.
    static List<String> names() throws IOException {
        return Pattern.compile("PROGRAM\\((\\w+)\\),")
                .matcher(Files.readString(SOURCE))
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    /// @param arguments a program's name, or `random` and a seed
    static synchronized Traced trace(String arguments) throws IOException {
        if (executable == null) {
            Path folder = Files.createDirectories(Path.of("target/caption-programs"));
            executable = Traced.build(folder, "gcc", "-g", "-Wall", "-Wextra", "-Werror", "-pthread", SOURCE);
        }
        return TRACES.computeIfAbsent(
                arguments,
                _ -> Traced.of(Stream.concat(Stream.of(executable.toAbsolutePath()), Stream.of(arguments.split(" ")))
                        .toArray()));
    }
}
