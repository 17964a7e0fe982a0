package altstack.export;

import static java.util.stream.Collectors.joining;

import altstack.diagram.Picture;
import altstack.diagram.Slide;
import altstack.diagram.StageLayout;
import altstack.export.raster.GifWriter;
import altstack.export.raster.Java2dRenderer;
import altstack.export.raster.VideoEncoder;
import altstack.export.raster.VideoWriter;
import altstack.recording.AtomicFile;
import altstack.recording.Failures;
import altstack.recording.InputException;
import altstack.recording.Numbers;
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

/// Writes a storyboard in the format that a file's extension names. If it fails, no file is changed.
///
/// @param speed how much faster than a slow reader's pace the captions go by
/// @param progress is called with the fraction done, from 0 to 1. To cancel, it throws a `CancellationException`.
public record Exporter(Storyboard story, Screen screen, double speed, DoubleConsumer progress) {
    private static final Duration LONGEST_VIDEO = Duration.ofMinutes(30);
    private static final Duration LONGEST_GIF = Duration.ofMinutes(5);
    private static final int MAX_STILLS = 1000;

    /// Replaces existing files without asking: see [OverwriteGuard].
    ///
    /// @return the files that were written. Several pictures get the step's number in their names.
    public List<Path> writeTo(Path file) throws InputException, UnavailableException {
        try (AtomicFile.Batch files = new AtomicFile.Batch()) {
            switch (Format.of(file)) {
                case C ->
                    files.write(
                            file,
                            ExportStamp.C.addTo(
                                    CProgram.of(story.study().replay().recording())
                                            .text()));
                case HTML -> files.write(file, Page.of(story, screen.theme(), "", progress));
                case VTT -> files.write(file, Subtitles.webVtt(animation(true, LONGEST_VIDEO)));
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
        try {
            Stream<Optional<String>> warnings = switch (Format.of(file)) {
                case PNG, GIF -> Stream.of(fontWarning());
                case MP4 -> Stream.of(fontWarning(), encoderWarning());
                case HTML, SVG, VTT, C -> Stream.empty();
            };
            return warnings.flatMap(Optional::stream).reduce((first, second) -> first + " " + second);
        } catch (UnavailableException e) {
            return Optional.of(Failures.report(e));
        }
    }

    private Optional<String> fontWarning() throws UnavailableException {
        String words = story.slides()
                .map(slide -> slide.title() + slide.line() + slide.caption() + slide.choices())
                .collect(joining());
        return Java2dRenderer.firstUndrawable(words)
                .map(missing -> "No font on this machine has \"" + missing
                        + "\", so it shows as a box. Install one, such as Noto, or export .html or .svg.");
    }

    private static Optional<String> encoderWarning() throws UnavailableException {
        VideoEncoder encoder = Ffmpeg.find().encoder();
        return encoder.isH264()
                ? Optional.empty()
                : Optional.of("This ffmpeg cannot encode H.264, so the video is " + encoder.codec()
                        + ". Browsers play it, but some slide programs and older devices do not.");
    }

    /// The files that [#writeTo] would write.
    public List<Path> targets(Path file) throws InputException {
        Format format = Format.of(file);
        return (format == Format.PNG || format == Format.SVG) && story.size() <= MAX_STILLS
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

    private Animation animation(boolean withTitleCard, Duration longest) throws InputException {
        return new Animation(story, speed, withTitleCard, longest);
    }

    private void stills(AtomicFile.Batch files, Path file) throws InputException, UnavailableException {
        if (story.size() > MAX_STILLS) {
            throw new InputException("that would be " + Numbers.counted(story.size(), "file") + ", and the limit is "
                    + Numbers.grouped(MAX_STILLS) + ". Choose a range with --steps.");
        }
        Format format = Format.of(file);
        Java2dRenderer renderer = format == Format.PNG ? new Java2dRenderer(screen.width(), screen.height()) : null;

        for (Iterator<Slide> slides = story.slides().iterator(); slides.hasNext(); ) {
            Slide slide = slides.next();
            Path target = still(file, slide.step().index());
            Picture picture = screen.picture(slide);
            if (renderer != null) {
                files.write(target, out -> renderer.writePng(picture, out));
            } else {
                files.write(
                        target,
                        Svg.of(picture, screen, slide.caption().toString(), StageLayout.describe(slide.step())));
            }
            progress.accept(slide.progress());
        }
    }

    private void gif(AtomicFile.Batch files, Path file) throws InputException, UnavailableException {
        Animation animation = animation(false, LONGEST_GIF);
        Java2dRenderer renderer = new Java2dRenderer(screen.width(), screen.height());
        files.write(file, out -> {
            GifWriter gif = new GifWriter(out, screen.theme());
            animation.play(
                    screen,
                    GifWriter.FRAMES_PER_SECOND,
                    (picture, millis) -> gif.add(renderer.render(picture), millis),
                    progress);
            gif.finish(animation.millis());
        });
    }

    private void video(AtomicFile.Batch files, Path file) throws InputException, UnavailableException {
        Animation animation = animation(true, LONGEST_VIDEO);
        if (screen.width() % 2 != 0 || screen.height() % 2 != 0) {
            throw new InputException("a video needs an even width and height, and " + screen.width() + "x"
                    + screen.height() + " is not.");
        }
        Ffmpeg ffmpeg = Ffmpeg.find();
        Java2dRenderer renderer = new Java2dRenderer(screen.width(), screen.height());
        try (VideoWriter video = new VideoWriter(
                ffmpeg.program(),
                ffmpeg.encoder(),
                screen.width(),
                screen.height(),
                new VideoWriter.Paths(
                        files.draft(file),
                        files.scratch(file, Subtitles.forFfmpeg(animation)),
                        files.scratch(file, animation.chapters()),
                        files.scratch(file, "")))) {
            animation.play(
                    screen,
                    VideoWriter.FRAMES_PER_SECOND,
                    (picture, millis) -> video.add(renderer.render(picture), millis),
                    progress);
            video.finish(animation.millis());
        } catch (IOException e) {
            throw InputException.of(file, "write", e);
        }
    }
}
