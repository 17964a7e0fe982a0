package altstack.ui.model;

import altstack.recording.InputException;
import altstack.script.Lesson;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;

/// Which lessons have been finished. Each is a file of its own, so two windows never undo each other.
public final class Progress {
    private final Path folder;
    private final Set<String> finishedHere = new HashSet<>();

    Progress(UserFolders folders) {
        folder = folders.state().resolve("finished");
    }

    public boolean isFinished(Lesson lesson) {
        return finishedHere.contains(lesson.id()) || Files.exists(folder.resolve(lesson.id()));
    }

    void finish(Lesson lesson) throws InputException {
        if (!isFinished(lesson)) {
            finishedHere.add(lesson.id());
            UserFolders.write(folder.resolve(lesson.id()), "");
        }
    }
}
