package altstack.export;

import altstack.diagram.Motion;
import altstack.diagram.Picture;
import altstack.diagram.Slide;
import altstack.diagram.Transition;
import altstack.recording.Event.Concluded;
import altstack.recording.InputException;
import altstack.recording.Numbers;
import altstack.replay.Caption;
import altstack.replay.Mark;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.DoubleConsumer;

/// A storyboard in time: each step moves into place, and then rests for as long as its words take to read.
final class Film {
    private static final int TITLE_MILLIS = 2500;
    private static final long THINKING_MILLIS = 3000;

    /// @param start in milliseconds, like `end`
    record Shot(Slide slide, long start, long moving, long end) {}

    interface Projector {
        /// @param millis when the picture appears. It stays until the next one.
        void show(Picture picture, long millis) throws IOException;
    }

    private final Storyboard story;
    private final boolean titled;
    private final List<Shot> shots = new ArrayList<>();

    /// @param longest beyond this it is refused
    Film(Storyboard story, double speed, boolean titled, Duration longest) throws InputException {
        this.story = story;
        this.titled = titled;
        long time = titled ? TITLE_MILLIS : 0;
        for (Iterator<Slide> slides = story.slides().iterator(); slides.hasNext(); ) {
            Slide slide = slides.next();
            long moving = Motion.into(slide.step()).millis();
            long resting = new Caption(slide.caption().toString(), String.join(" ", slide.choices()) + slide.answer())
                            .readingMillis()
                    + (slide.choices().isEmpty() ? 0 : THINKING_MILLIS);
            shots.add(new Shot(slide, time, moving, time + moving + Math.round(resting / speed)));
            time = shots.getLast().end();
            if (time > longest.toMillis()) {
                throw new InputException("these " + Numbers.counted(story.size(), "step") + " would play for more than "
                        + longest.toMinutes()
                        + " minutes, the limit for this format. Choose a range of steps, such as --steps "
                        + story.first() + "-"
                        + Math.max(story.first(), slide.step().index() - 1) + ".");
            }
        }
    }

    List<Shot> shots() {
        return shots;
    }

    long millis() {
        return shots.getLast().end();
    }

    /// Shows only the pictures that differ, one at a time, so that a long film needs no more memory than a short one.
    void play(Screen screen, int framesPerSecond, Projector projector, DoubleConsumer progress) throws IOException {
        Picture before = titled
                ? screen.titleCard(story)
                : screen.picture(shots.getFirst().slide());
        projector.show(before, 0);
        for (Shot shot : titled ? shots : shots.subList(1, shots.size())) {
            Picture after = screen.picture(shot.slide());
            Transition transition = new Transition(
                    before,
                    after,
                    shot.equals(shots.getFirst())
                            ? Motion.PLAIN
                            : Motion.into(shot.slide().step()),
                    screen.theme());
            long frames = Math.ceilDiv(shot.moving() * framesPerSecond, 1000);
            for (int frame = 1; frame <= frames; frame++) {
                projector.show(transition.at((double) frame / frames), shot.start() + frame * 1000L / framesPerSecond);
                progress.accept((shot.start() + (shot.end() - shot.start()) * (double) frame / frames) / millis());
            }
            before = after;
        }
    }

    /// ffmpeg's metadata file: the title, and a chapter for each step that is a landmark.
    String chapters() {
        List<Mark> marks = story.study().replay().marks();
        List<Shot> landmarks = shots.stream()
                .filter(shot -> shot.equals(shots.getFirst())
                        || shot.slide().step().event() instanceof Concluded
                        || marks.get(shot.slide().step().index()).kind().compareTo(Mark.Kind.QUESTION) >= 0)
                .toList();
        StringBuilder text = new StringBuilder(";FFMETADATA1\ntitle=" + metadata(story.title()) + "\n");
        for (int i = 0; i < landmarks.size(); i++) {
            text.append("[CHAPTER]\nTIMEBASE=1/1000\nSTART=")
                    .append(i == 0 ? 0 : landmarks.get(i).start())
                    .append("\nEND=")
                    .append(i + 1 < landmarks.size() ? landmarks.get(i + 1).start() : millis())
                    .append("\ntitle=")
                    .append(metadata(
                            i == 0
                                    ? story.title()
                                    : landmarks.get(i).slide().caption().headline()))
                    .append('\n');
        }
        return text.toString();
    }

    /// ffmpeg takes even an escaped backslash at the end of a line to join it to the next.
    private static String metadata(String text) {
        return text.replaceAll("[=;#\\\\]", "\\\\$0") + (text.endsWith("\\") ? " " : "");
    }
}
