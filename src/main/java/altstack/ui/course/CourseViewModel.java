package altstack.ui.course;

import altstack.preferences.Progress;
import altstack.recording.Event.Concluded;
import altstack.recording.InputException;
import altstack.runs.Run;
import altstack.script.Course;
import altstack.script.Input;
import altstack.script.Lesson;
import altstack.ui.playback.RunStep;
import altstack.ui.session.Session;
import java.util.Objects;

/// The course: opening lessons, and ticking off each one whose takeaway the user reaches.
public final class CourseViewModel {
    private final Session session;
    private final Progress progress;

    public CourseViewModel(Session session, Progress progress) {
        this.session = session;
        this.progress = progress;
        session.playback().runStepProperty().subscribe((_, now) -> recordProgress(now));
    }

    private void recordProgress(RunStep now) {
        Lesson lesson = now.run().lesson();
        if (lesson != null && now.step().event() instanceof Concluded) {
            try {
                progress.markFinished(lesson.id());
            } catch (InputException e) {
                session.messages().showError("Your progress cannot be kept. " + e.getMessage());
            }
        }
    }

    boolean isFinished(Lesson lesson) {
        return progress.isFinished(lesson.id());
    }

    boolean isOnShow(Lesson lesson) {
        return lesson.equals(session.run().lesson());
    }

    public void open(Lesson lesson) {
        session.open(new Input.OfLesson(lesson));
    }

    /// Opens the next lesson, or with -1 the previous one. From a branch, it counts from the lesson that the
    /// branch began in.
    public void openNextLesson(int direction) {
        int number = session.runs().reversed().stream()
                .filter(run -> run.id() == session.run().rootId())
                .map(Run::lesson)
                .filter(Objects::nonNull)
                .mapToInt(Lesson::number)
                .findFirst()
                .orElse(0);
        Course.find(Integer.toString(number + direction)).ifPresent(this::open);
    }
}
