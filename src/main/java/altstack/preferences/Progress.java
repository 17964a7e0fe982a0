package altstack.preferences;

import altstack.recording.InputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;

/// Which lessons the user has finished.
///
/// Each finished lesson is an empty file named after its id. With one shared list, two open windows
/// would overwrite each other's progress.
public final class Progress {
    private final Path folder;

    /// Remembered in memory too, so that a read-only home folder is reported once for each lesson.
    private final Set<String> finishedSinceStart = new HashSet<>();

    public Progress(UserFolders folders) {
        folder = folders.state().resolve("finished");
    }

    public boolean isFinished(String lessonId) {
        return finishedSinceStart.contains(lessonId) || Files.exists(folder.resolve(lessonId));
    }

    public void markFinished(String lessonId) throws InputException {
        if (!isFinished(lessonId)) {
            finishedSinceStart.add(lessonId);
            UserFolders.write(folder.resolve(lessonId), "");
        }
    }
}
