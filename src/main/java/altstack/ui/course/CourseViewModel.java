package altstack.ui.course;

import altstack.preferences.Progress;
import altstack.recording.Event.Concluded;
import altstack.recording.InputException;
import altstack.script.Course;
import altstack.script.Input;
import altstack.script.Lesson;
import altstack.ui.playback.RunStep;
import altstack.ui.session.Session;
import java.lang.System.Logger.Level;
import java.util.Optional;
import java.util.function.Consumer;

/// The course: opening lessons, and ticking off each one whose takeaway the user reaches.
public final class CourseViewModel {
    private static final System.Logger LOG = System.getLogger(CourseViewModel.class.getName());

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
        int number = session.lesson().map(Lesson::number).orElse(0);
        Course.find(Integer.toString(number + direction)).ifPresent(this::open);
    }

    /// The lesson to go on to, if the step on show is the takeaway of one that has a successor.
    public Optional<Lesson> lessonAfterTakeaway() {
        return Optional.ofNullable(session.run().lesson())
                .filter(_ -> session.playback().runStep().step().event() instanceof Concluded)
                .flatMap(lesson -> Course.find(Integer.toString(lesson.number() + 1)));
    }

    public boolean isNewUser() {
        return progress.isNewUser();
    }

    /// Reads the introduction's recordings in the background, and remembers that the user has been shown it.
    void loadIntroduction(Consumer<Introduction> then) {
        session.queue()
                .run(
                        () -> {
                            try {
                                progress.markIntroductionSeen();
                            } catch (InputException e) {
                                LOG.log(Level.WARNING, "The introduction will be shown again. {0}", e.getMessage());
                            }
                            return Introduction.load();
                        },
                        then);
    }
}
