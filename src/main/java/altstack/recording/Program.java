package altstack.recording;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// What was traced.
///
/// @param gap what the tracer could not see, and why
public record Program(
        List<String> command,
        List<Source> sources,
        @Nullable String gap) {

    /// @param firstLine where the file starts in the header's text, from 1
    public record Source(String name, int firstLine) {}

    public Program {
        command = List.copyOf(command);
        sources = List.copyOf(sources);
    }

    /// The file that holds a line of the header's text.
    public Optional<Source> sourceOf(int line) {
        return sources.reversed().stream()
                .filter(source -> source.firstLine() <= Math.max(1, line))
                .findFirst();
    }
}
