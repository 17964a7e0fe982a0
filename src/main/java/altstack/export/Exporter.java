package altstack.export;

import altstack.diagram.Picture;
import altstack.diagram.Slide;
import altstack.diagram.StageLayout;
import altstack.export.raster.Easel;
import altstack.export.raster.GifWriter;
import altstack.export.raster.VideoWriter;
import altstack.recording.AtomicFile;
import altstack.recording.InputException;
import altstack.recording.Numbers;
import altstack.recording.Programs;
import altstack.recording.UnavailableException;
import altstack.script.c.CProgram;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// Writes a storyboard in the format that a file's name asks for: all of it, or nothing.
///
/// @param speed how much faster than a slow reader's pace the captions go by
/// @param progress is told a share from 0 to 1. To cancel, it throws a `CancellationException`.
public record Exporter(Storyboard story, Screen screen, double speed, DoubleConsumer progress) {
    private static final Duration LONGEST_VIDEO = Duration.ofMinutes(30);
    private static final Duration LONGEST_GIF = Duration.ofMinutes(5);
    private static final int MOST_STILLS = 1000;

    /// @return the files that were written. Several pictures get the step's number in their names.
    public List<Path> writeTo(Path file) throws InputException, UnavailableException {
        try (AtomicFile.Batch files = new AtomicFile.Batch()) {
            switch (Format.of(file)) {
                case C ->
                    files.write(
                            file,
                            CProgram.of(story.study().replay().recording()).text());
                case HTML -> files.write(file, Page.of(story, screen.theme(), "", progress));
                case VTT -> files.write(file, Subtitles.webVtt(film(true, LONGEST_VIDEO)));
                case PNG, SVG -> stills(files, file);
                case GIF -> gif(files, file);
                case MP4 -> video(files, file);
            }
            progress.accept(1);
            return files.commit();
        }
    }

    /// What to tell the user about a file that has been written, if anything.
    public Optional<String> warning(Path file) throws InputException {
        Format format = Format.of(file);
        Stream<String> words =
                story.slides().map(slide -> slide.title() + slide.line() + slide.caption() + slide.choices());
        return format != Format.PNG && format != Format.GIF && format != Format.MP4
                ? Optional.empty()
                : words.flatMap(text -> Easel.firstUndrawable(text).stream())
                        .findFirst()
                        .map(missing -> "No font on this machine has \"" + missing
                                + "\", so it shows as a box. Install one, such as Noto, or export .html or .svg.");
    }

    /// The files that [#writeTo] would write.
    public List<Path> targets(Path file) throws InputException {
        Format format = Format.of(file);
        return (format == Format.PNG || format == Format.SVG) && story.size() <= MOST_STILLS
                ? IntStream.rangeClosed(story.first(), story.last())
                        .mapToObj(step -> still(file, step))
                        .toList()
                : List.of(file);
    }

    private Path still(Path file, int step) {
        String number = String.format(
                Locale.ROOT, "%0" + Math.max(2, Integer.toString(story.last()).length()) + "d", step);
        return story.size() == 1
                ? file
                : file.resolveSibling(String.valueOf(file.getFileName()).replaceFirst("\\.\\w+$", "-" + number + "$0"));
    }

    private Film film(boolean titled, Duration longest) throws InputException {
        return new Film(story, speed, titled, longest);
    }

    private void stills(AtomicFile.Batch files, Path file) throws InputException, UnavailableException {
        if (story.size() > MOST_STILLS) {
            throw new InputException("that would be " + Numbers.counted(story.size(), "file") + ", and the limit is "
                    + Numbers.grouped(MOST_STILLS) + ". Choose a range with --steps.");
        }
        Format format = Format.of(file);
        Easel easel = format == Format.PNG ? new Easel(screen.width(), screen.height()) : null;

        for (Iterator<Slide> slides = story.slides().iterator(); slides.hasNext(); ) {
            Slide slide = slides.next();
            Path target = still(file, slide.step().index());
            Picture picture = screen.picture(slide);
            if (easel != null) {
                files.write(target, out -> easel.writePng(picture, out));
            } else {
                files.write(
                        target,
                        Svg.of(picture, screen, slide.caption().toString(), StageLayout.describe(slide.step())));
            }
            progress.accept(slide.progress());
        }
    }

    private void gif(AtomicFile.Batch files, Path file) throws InputException, UnavailableException {
        Film film = film(false, LONGEST_GIF);
        Easel easel = new Easel(screen.width(), screen.height());
        files.write(file, out -> {
            GifWriter gif = new GifWriter(out, screen.theme());
            film.play(
                    screen,
                    GifWriter.FRAMES_PER_SECOND,
                    (picture, millis) -> gif.add(easel.paint(picture), millis),
                    progress);
            gif.finish(film.millis());
        });
    }

    private void video(AtomicFile.Batch files, Path file) throws InputException, UnavailableException {
        Film film = film(true, LONGEST_VIDEO);
        if (screen.width() % 2 != 0 || screen.height() % 2 != 0) {
            throw new InputException(
                    "H.264 needs an even width and height, and " + screen.width() + "x" + screen.height() + " is not.");
        }
        Path ffmpeg = Programs.find("ffmpeg")
                .orElseThrow(() -> new UnavailableException("MP4 needs ffmpeg, which is missing. "
                        + Programs.howToInstall("ffmpeg") + ". A .gif or an .html needs nothing."));
        Easel easel = new Easel(screen.width(), screen.height());
        Path draft = files.draft(file);
        try (VideoWriter video = new VideoWriter(
                ffmpeg,
                draft,
                screen.width(),
                screen.height(),
                files.scratch(file, Subtitles.forFfmpeg(film)),
                files.scratch(file, film.chapters()),
                files.scratch(file, ""))) {
            film.play(
                    screen,
                    VideoWriter.FRAMES_PER_SECOND,
                    (picture, millis) -> video.add(easel.paint(picture), millis),
                    progress);
            video.finish(film.millis());
        } catch (IOException e) {
            throw InputException.of(file, "write", e);
        }
    }
}
