package altstack.script;

import altstack.recording.Assets;
import altstack.recording.InputException;
import altstack.recording.Recording;
import altstack.recording.RecordingFile;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/// A script of the course.
///
/// @param number its place in the course, from 1
/// @param pair the id of the lesson that it is best compared with, if there is one
public record Lesson(
        int number, String chapter, String id, @Nullable String pair) {

    public Script script() {
        try {
            return Script.parse(id, Assets.text("lessons/" + id + Script.EXTENSION));
        } catch (InputException e) {
            throw new IllegalStateException("a lesson of this build is broken: " + e.getMessage(), e);
        }
    }

    /// Every shipped lesson begins with its `title` line. Reading only that makes listing the course quick.
    public String title() {
        return Assets.text("lessons/" + id + Script.EXTENSION)
                .lines()
                .findFirst()
                .orElse("")
                .replaceFirst("^title ", "");
    }

    /// The recording that ships with the lesson, for machines on which the lab cannot run.
    public Recording recorded() {
        try (InputStream in =
                Assets.url("recordings/" + id + RecordingFile.EXTENSION).openStream()) {
            return RecordingFile.read(in, id).recording();
        } catch (IOException | InputException e) {
            throw new IllegalStateException("a recording of this build is broken: " + e.getMessage(), e);
        }
    }
}
