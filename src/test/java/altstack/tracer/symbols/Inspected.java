package altstack.tracer.symbols;

import altstack.recording.Owner;
import altstack.support.Shell;
import java.nio.file.Path;
import java.util.function.Function;

/// Asks about a file's code without running it.
final class Inspected {
    private Inspected() {}

    static <T> T ask(Path file, Function<Binary, T> question) {
        try (Binaries binaries = new Binaries()) {
            return question.apply(binaries.file(file.toString()));
        }
    }

    /// The offset of the first function whose symbol matches, according to `nm`.
    static long offsetOf(Path file, String symbolPattern) {
        String line = Shell.run("nm", file)
                .out()
                .lines()
                .filter(each -> each.matches("\\p{XDigit}+ [tTwW] " + symbolPattern))
                .findFirst()
                .orElseThrow(() -> new AssertionError(file + " has no " + symbolPattern));
        return Long.parseLong(line.substring(0, line.indexOf(' ')), 16)
                - new ElfSections(file.toString()).firstAddress();
    }

    static Owner ownerOf(Path file, String symbolPattern) {
        long offset = offsetOf(file, symbolPattern);
        return ask(file, binary -> binary.owner(offset));
    }
}
