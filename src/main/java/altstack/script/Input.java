package altstack.script;

import altstack.recording.InputException;
import altstack.recording.RecordingFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Locale;

/// What a user names on the command line or opens in the window.
public sealed interface Input {

    record OfLesson(Lesson lesson) implements Input {}

    record OfScript(Script script) implements Input {}

    record OfRecording(String name, RecordingFile.Contents contents) implements Input {}

    /// A file if there is one of that name, and otherwise a lesson.
    static Input named(String name) throws InputException {
        Path file = path(name);
        if (!Files.isRegularFile(file) && Course.find(name).orElse(null) instanceof Lesson lesson) {
            return new OfLesson(lesson);
        }
        if (!Files.exists(file) && !name.contains(".") && !name.contains("/")) {
            throw Words.unknown(
                    name,
                    "a lesson or a file",
                    Course.lessons().stream().map(Lesson::id).toList(),
                    "\"altstack lessons\" lists the course.");
        }
        return of(file);
    }

    static Path path(String name) throws InputException {
        try {
            return Path.of(name);
        } catch (InvalidPathException e) {
            throw new InputException(Words.quoted(name) + " cannot be a file's name here: " + e.getReason());
        }
    }

    static Input of(Path file) throws InputException {
        return isRecording(file)
                ? new OfRecording(file.toString(), RecordingFile.read(file))
                : new OfScript(Script.read(file));
    }

    static boolean isRecording(Path file) throws InputException {
        if (file.toString().toLowerCase(Locale.ROOT).endsWith(RecordingFile.EXTENSION)) {
            return true;
        }
        if (!Files.isRegularFile(file)) {
            return false;
        }
        try (InputStream in = Files.newInputStream(file)) {
            return in.read() == '{';
        } catch (IOException e) {
            throw InputException.of(file, "read", e);
        }
    }
}
