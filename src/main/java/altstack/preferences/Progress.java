package altstack.preferences;

import altstack.recording.InputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;

/// Which lessons the user has finished, and whether they have seen the introduction.
///
/// Each finished lesson is an empty file named after its id. With one shared list, two open windows
/// would overwrite each other's progress.
public final class Progress {
    private final Path folder;
    private final Path introductionSeen;

    /// Remembered in memory too, so that a read-only home folder is reported once for each lesson.
    private final Set<String> finishedSinceStart = new HashSet<>();

    public Progress(UserFolders folders) {
        folder = folders.state().resolve("finished");
        introductionSeen = folders.state().resolve("introduction-seen");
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

    /// Whether the user has neither seen the introduction nor finished a lesson.
    public boolean isNewUser() {
        return !Files.exists(introductionSeen) && !Files.exists(folder);
    }

    public void markIntroductionSeen() throws InputException {
        UserFolders.write(introductionSeen, "");
    }
}
