package altstack.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import altstack.support.Cli;
import altstack.support.Shell;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("tools")
class VideoTest {
    @TempDir
    Path folder;

    @Test
    void aVideoHasATitleCardChaptersAndSubtitlesAndItsFramesAreTheSlides() throws Exception {
        Path recording = ExportTest.hostileRecording(folder);
        Path video = folder.resolve("-odd: name.mp4");
        assertThat(Cli.run("export", recording, "-o", video, "--steps", "6-7", "--speed", 8)
                        .err())
                .matches("|altstack: No font on this machine has .*\n");
        JsonNode probe = Cli.json(
                Shell.run("ffprobe", "-v", "error", "-of", "json", "-show_streams", "-show_chapters", "file:" + video));

        assertThat(Stream.of("codec_name", "width", "height", "avg_frame_rate", "pix_fmt")
                        .map(field -> probe.at("/streams/0/" + field).asText()))
                .containsExactly("h264", "1920", "1080", "30/1", "yuv420p");
        assertThat(probe.at("/streams/1/codec_name").asText()).isEqualTo("mov_text");
        assertThat(probe.get("chapters").findValuesAsText("title"))
                .containsExactly(ExportTest.HOSTILE, "SIGUSR1 arrives, and SP jumps to alternate stack A.");

        Cli.run("export", recording, "-o", folder.resolve("slide.png"), "--step", 7);
        Shell.run("ffmpeg", "-sseof", "-0.3", "-i", "file:" + video, "-frames:v", 1, folder.resolve("frame.png"));
        int[] slide = pixels("slide.png");
        int[] frame = pixels("frame.png");
        assertThat(IntStream.range(0, slide.length)
                        .filter(i -> Math.abs((slide[i] >> 8 & 0xff) - (frame[i] >> 8 & 0xff)) > 48)
                        .count())
                .isLessThan(slide.length / 500);
        assertThat(folder.toFile().list()).noneMatch(name -> name.endsWith(".part"));
    }

    @Test
    void bracesAndBackslashesStayTextInAVideosSubtitles() throws Exception {
        String words = "ss = { .ss_size = 1 }, C:\\new\\Name {\\an8} <b>&amp;";
        Path video = folder.resolve("x.mp4");
        Cli.run("export", "1", "-o", video, "--step", 1, "--size", "640x360", "--speed", 8, "--caption", "1=" + words);
        Shell.run("ffmpeg", "-i", video, "-map", "0:s", "-c", "copy", "-f", "data", folder.resolve("raw"));
        assertThat(new String(Files.readAllBytes(folder.resolve("raw")), UTF_8).replace("\u2060", ""))
                .contains(words);
    }

    private int[] pixels(String name) throws IOException {
        return ImageIO.read(folder.resolve(name).toFile()).getRGB(0, 0, 1920, 1070, null, 0, 1920);
    }

    @Test
    void interruptingAnExportLeavesNothingBehind() throws Exception {
        Process export = Cli.process("export", "assets/recordings/nesting.altstack", "-o", folder.resolve("x.mp4"))
                .start();
        try {
            Shell.await(
                    "ffmpeg is at work",
                    () -> Stream.of(folder.toFile().listFiles()).anyMatch(file -> file.length() > 10_000));
            List<Long> children = export.descendants().map(ProcessHandle::pid).toList();
            export.destroy();
            export.waitFor();
            Shell.await("ffmpeg has gone", () -> children.stream().noneMatch(Shell::isRunning));
            assertThat(folder).isEmptyDirectory();
        } finally {
            export.destroyForcibly();
        }
    }
}
