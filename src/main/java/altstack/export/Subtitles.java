package altstack.export;

import altstack.diagram.Slide;
import altstack.recording.Texts;
import java.time.Duration;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/// A film's words. A question's choices and its answer are read out too.
final class Subtitles {
    private static final String ASS_HEADER = """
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

    static String webVtt(Film film) {
        return film.shots().stream()
                .map(shot -> "\nstep " + shot.slide().step().index() + "\n" + clock(shot.start()) + " --> "
                        + clock(shot.end()) + "\n"
                        + lines(shot.slide())
                                .map(line -> Markup.text(line) + "\n")
                                .collect(Collectors.joining()))
                .collect(Collectors.joining("", "WEBVTT\n", ""));
    }

    /// In ASS, to which ffmpeg would turn any other format, spoiling braces and backslashes on the way.
    /// ASS has no escapes, so an invisible character on each side keeps a backslash from starting a code.
    static String forFfmpeg(Film film) {
        return film.shots().stream()
                .map(shot -> "Dialogue: 0," + centiseconds(shot.start()) + "," + centiseconds(shot.end())
                        + ",Default,,0,0,0,,"
                        + lines(shot.slide())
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
