package altstack.export.raster;

import static java.lang.System.Logger.Level.DEBUG;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/// An MP4 video with subtitles and chapters, encoded by ffmpeg.
///
/// For most of a lesson the picture stands still. So the frames are piped to ffmpeg in IVF, the simplest container
/// that gives each frame a timestamp. A still picture is then sent and converted once, and ffmpeg repeats it.
public final class VideoWriter implements AutoCloseable {
    public static final int FRAMES_PER_SECOND = 30;

    private static final System.Logger LOG = System.getLogger(VideoWriter.class.getName());
    private static final int FILE_HEADER = 32;
    private static final int FRAME_HEADER = 12;

    private final Process ffmpeg;
    private final Path log;
    private final ByteBuffer frame;
    private long lastFrame = -1;

    /// @param subtitles in the ASS format
    /// @param chapters in ffmpeg's metadata format
    /// @param log an empty file for ffmpeg's error messages
    public record Paths(Path output, Path subtitles, Path chapters, Path log) {}

    public VideoWriter(Path program, VideoEncoder encoder, int width, int height, Paths paths) throws IOException {
        log = paths.log();
        List<String> command = new ArrayList<>(List.of(program.toString()));
        // Without -xerror, ffmpeg exits with status 0 if the disk fills up while it writes the end of the file.
        add(
                command,
                "-v error -xerror -y -probesize 32 -analyzeduration 0 -threads 1"
                        + " -f ivf -c:v rawvideo -i pipe:0 -f ass -i",
                paths.subtitles());
        add(command, "-f ffmetadata -i", paths.chapters());
        add(
                command,
                "-map 0:v -map 1:s -map_metadata 2 -map_chapters 2 -c:s mov_text -metadata:s:s:0 language=eng"
                        + " -vf scale=out_color_matrix=bt709:flags=bilinear,format=yuv420p,fps="
                        + FRAMES_PER_SECOND
                        + " " + encoder.arguments() + " -g 300"
                        + " -colorspace bt709 -color_primaries bt709 -color_trc bt709"
                        + " -max_interleave_delta 1000000 -movflags +faststart -f mp4",
                paths.output());
        LOG.log(DEBUG, () -> "starting " + String.join(" ", command));
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
        // The SVT-AV1 library ignores "-v error" and has its own setting. 1 means errors only.
        builder.environment().put("SVT_LOG", "1");
        ffmpeg = builder.start();
        frame = ByteBuffer.allocate(FRAME_HEADER + width * height * Integer.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN);
        ByteBuffer header = ByteBuffer.allocate(FILE_HEADER).order(ByteOrder.LITTLE_ENDIAN);
        header.put("DKIF".getBytes(UTF_8))
                .putShort((short) 0)
                .putShort((short) FILE_HEADER)
                .put("BGR\0".getBytes(UTF_8));
        ffmpeg.getOutputStream()
                .write(header.putShort((short) width)
                        .putShort((short) height)
                        .putInt(FRAMES_PER_SECOND)
                        .putInt(1)
                        .array());
    }

    /// Adds options and then a file. The prefix keeps ffmpeg from taking a file's name for an option or a protocol.
    private static void add(List<String> command, String options, Path file) {
        command.addAll(List.of(options.split(" ", -1)));
        command.add("file:" + file.toAbsolutePath());
    }

    public void add(BufferedImage image, long millis) throws IOException {
        frame.position(FRAME_HEADER)
                .asIntBuffer()
                .put(((DataBufferInt) image.getRaster().getDataBuffer()).getData());
        send(millis);
    }

    private void send(long millis) throws IOException {
        lastFrame = Math.max(lastFrame + 1, Math.round(millis * FRAMES_PER_SECOND / 1000.0));
        try {
            ffmpeg.getOutputStream()
                    .write(frame.putInt(0, frame.capacity() - FRAME_HEADER)
                            .putLong(Integer.BYTES, lastFrame)
                            .array());
        } catch (IOException e) {
            // The pipe breaks when ffmpeg has exited, and its own message says more than "Broken pipe".
            awaitSuccess();
            throw e;
        }
    }

    /// Holds the last picture until the given time.
    public void finish(long millis) throws IOException {
        send(millis);
        ffmpeg.getOutputStream().close();
        awaitSuccess();
    }

    private void awaitSuccess() throws IOException {
        int status = ffmpeg.onExit().join().exitValue();
        String messages = new String(Files.readAllBytes(log), UTF_8);
        LOG.log(DEBUG, () -> ("ffmpeg exited with status " + status + "\n" + messages).strip());
        if (status != 0) {
            throw new IOException("ffmpeg failed: "
                    + messages.lines().findFirst().orElse("it gave no reason, which may mean that the disk is full"));
        }
    }

    @Override
    public void close() {
        ffmpeg.destroyForcibly().onExit().join();
    }
}
