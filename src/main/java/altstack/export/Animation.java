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

/// The timing of a video, a GIF or subtitles: each step is animated, and then stays for as long as it takes to read.
final class Animation {
    static final String METADATA_HEADER = ";FFMETADATA1\n";

    private static final int TITLE_MILLIS = 2500;
    private static final long THINKING_MILLIS = 3000;

    /// A slide with its times, in milliseconds. It is animated for `motionMillis` from `start`, and stays until `end`.
    record TimedSlide(Slide slide, long start, long motionMillis, long end) {}

    /// Takes the frames in order.
    interface FrameSink {
        /// @param millis when the picture appears. It stays until the next one.
        void show(Picture picture, long millis) throws IOException;
    }

    private final Storyboard story;
    private final boolean withTitleCard;
    private final List<TimedSlide> slides = new ArrayList<>();

    /// @param longest the playing time beyond which the animation is refused
    Animation(Storyboard story, double speed, boolean withTitleCard, Duration longest) throws InputException {
        this.story = story;
        this.withTitleCard = withTitleCard;
        long time = withTitleCard ? TITLE_MILLIS : 0;
        for (Iterator<Slide> remaining = story.slides().iterator(); remaining.hasNext(); ) {
            Slide slide = remaining.next();
            long motionMillis = Motion.millisInto(slide.step());
            long stillMillis =
                    new Caption(slide.caption().toString(), String.join(" ", slide.choices()) + slide.answer())
                                    .readingMillis()
                            + (slide.choices().isEmpty() ? 0 : THINKING_MILLIS);
            slides.add(
                    new TimedSlide(slide, time, motionMillis, time + motionMillis + Math.round(stillMillis / speed)));
            time = slides.getLast().end();
            if (time > longest.toMillis()) {
                throw new InputException("these " + Numbers.counted(story.size(), "step") + " would play for more than "
                        + longest.toMinutes()
                        + " minutes, the limit for this format. Choose a range of steps, such as --steps "
                        + story.first() + "-"
                        + Math.max(story.first(), slide.step().index() - 1) + ".");
            }
        }
    }

    List<TimedSlide> slides() {
        return slides;
    }

    long millis() {
        return slides.getLast().end();
    }

    /// Passes on one frame at a time, so memory does not grow with the length. A still picture is passed on once.
    void play(Screen screen, int framesPerSecond, FrameSink sink, DoubleConsumer progress) throws IOException {
        Picture before = withTitleCard
                ? screen.titleCard(story)
                : screen.picture(slides.getFirst().slide());
        sink.show(before, 0);
        for (TimedSlide timed : withTitleCard ? slides : slides.subList(1, slides.size())) {
            Picture after = screen.picture(timed.slide());
            Transition transition = new Transition(
                    before,
                    after,
                    timed.equals(slides.getFirst())
                            ? Motion.PLAIN
                            : Motion.into(timed.slide().step()),
                    screen.theme());
            long frames = Math.ceilDiv(timed.motionMillis() * framesPerSecond, 1000);
            for (int frame = 1; frame <= frames; frame++) {
                sink.show(transition.at((double) frame / frames), timed.start() + frame * 1000L / framesPerSecond);
                progress.accept((timed.start() + (timed.end() - timed.start()) * (double) frame / frames) / millis());
            }
            before = after;
        }
    }

    /// ffmpeg's metadata file: the title, and a chapter for the start, the takeaway and each step that the timeline
    /// marks as a question or something weightier, such as a delivery.
    String chapters() {
        List<Mark> marks = story.study().replay().marks();
        List<TimedSlide> chapterStarts = slides.stream()
                .filter(timed -> timed.equals(slides.getFirst())
                        || timed.slide().step().event() instanceof Concluded
                        || marks.get(timed.slide().step().index()).kind().compareTo(Mark.Kind.QUESTION) >= 0)
                .toList();
        StringBuilder text = new StringBuilder(METADATA_HEADER + "title=" + escaped(story.title()) + "\n");
        for (int i = 0; i < chapterStarts.size(); i++) {
            text.append("[CHAPTER]\nTIMEBASE=1/1000\nSTART=")
                    .append(i == 0 ? 0 : chapterStarts.get(i).start())
                    .append("\nEND=")
                    .append(
                            i + 1 < chapterStarts.size()
                                    ? chapterStarts.get(i + 1).start()
                                    : millis())
                    .append("\ntitle=")
                    .append(escaped(
                            i == 0
                                    ? story.title()
                                    : chapterStarts.get(i).slide().caption().headline()))
                    .append('\n');
        }
        return text.toString();
    }

    /// Escapes a value. ffmpeg joins a line that ends in a backslash to the next, even if that backslash is escaped,
    /// so a space is added after it.
    private static String escaped(String text) {
        return text.replaceAll("[=;#\\\\]", "\\\\$0") + (text.endsWith("\\") ? " " : "");
    }
}
