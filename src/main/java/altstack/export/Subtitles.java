package altstack.export;

import altstack.diagram.Slide;
import altstack.recording.Texts;
import java.time.Duration;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/// The captions of an animation as subtitles, including each question's choices and its answer.
final class Subtitles {
    static final String ASS_HEADER = """
            [Script Info]
            ScriptType: v4.00+
            PlayResX: 384
            PlayResY: 288
            [V4+ Styles]
            Format: Name, Fontname, Fontsize, PrimaryColour, BackColour, Alignment
            Style: Default,Arial,16,&Hffffff,&H0,2
            [Events]
            Format: Layer, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text
            """;
    private static final String WORD_JOINER = "\u2060";

    private Subtitles() {}

    static String webVtt(Animation animation) {
        return animation.slides().stream()
                .map(timed -> "\nstep " + timed.slide().step().index() + "\n" + clock(timed.start()) + " --> "
                        + clock(timed.end()) + "\n"
                        + lines(timed.slide())
                                .map(line -> Markup.text(line) + "\n")
                                .collect(Collectors.joining()))
                .collect(Collectors.joining("", "WEBVTT\n", ""));
    }

    /// The subtitles in the ASS format (Advanced SubStation Alpha). ffmpeg converts every other format to
    /// ASS, and that conversion damages braces and backslashes. ASS has no way to escape a backslash, so an
    /// invisible character on each side keeps it from starting a formatting code.
    static String forFfmpeg(Animation animation) {
        return animation.slides().stream()
                .map(timed -> "Dialogue: 0," + centiseconds(timed.start()) + "," + centiseconds(timed.end())
                        + ",Default,,0,0,0,,"
                        + lines(timed.slide())
                                .map(line -> Texts.oneLine(Texts.printable(line))
                                        .replace("\\", WORD_JOINER + "\\" + WORD_JOINER))
                                .collect(Collectors.joining("\\N", "", "\n")))
                .collect(Collectors.joining("", ASS_HEADER, ""));
    }

    private static Stream<String> lines(Slide slide) {
        return Stream.of(
                        slide.caption().headline(),
                        slide.caption().detail(),
                        String.join(" / ", slide.choices()),
                        slide.answer())
                .filter(line -> !line.isBlank());
    }

    private static String centiseconds(long millis) {
        return clock(millis).replaceFirst("\\d$", "");
    }

    private static String clock(long millis) {
        Duration time = Duration.ofMillis(millis);
        return String.format(
                Locale.ROOT,
                "%02d:%02d:%02d.%03d",
                time.toHours(),
                time.toMinutesPart(),
                time.toSecondsPart(),
                time.toMillisPart());
    }
}
