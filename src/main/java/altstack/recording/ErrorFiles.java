package altstack.recording;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/// Keeps the stack traces of the latest internal errors in a folder, so that a user can send one with a bug report.
final class ErrorFiles {
    static final int MAX_FILES = 20;

    private ErrorFiles() {}

    /// Writes the failure's file, and deletes the oldest files beyond `MAX_FILES`.
    ///
    /// The name is a hash of the stack trace. An error that repeats, such as one in every frame, therefore
    /// rewrites a single file and does not push out the others.
    static synchronized Path save(Path folder, Throwable failure) throws IOException {
        String trace = Failures.stackTrace(failure);
        String name = "error-%08x.txt".formatted(trace.hashCode());
        Path file = Files.createDirectories(folder).resolve(name);
        Files.writeString(file, Texts.printable(Instant.now() + "\n" + Version.withPlatform() + "\n\n" + trace));
        for (File other : oldestBeyondLimit(folder, file)) {
            other.delete();
        }
        return file;
    }

    private static List<File> oldestBeyondLimit(Path folder, Path newest) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> !file.equals(newest))
                    .map(Path::toFile)
                    .filter(file -> file.getName().matches("error-\\p{XDigit}{8}\\.txt"))
                    .sorted(Comparator.comparingLong(File::lastModified).reversed())
                    .skip(MAX_FILES - 1)
                    .toList();
        }
    }
}
