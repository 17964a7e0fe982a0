package altstack.export.raster;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/// An H.264 video, encoded by ffmpeg.
///
/// Most of a lesson is a picture standing still. So frames go down the pipe in IVF, the simplest container
/// that gives each a time, and ffmpeg repeats the still ones after it has converted them once.
public final class VideoWriter implements AutoCloseable {
    public static final int FRAMES_PER_SECOND = 30;

    private static final int FILE_HEADER = 32;
    private static final int FRAME_HEADER = 12;

    private final Process ffmpeg;
    private final Path log;
    private final ByteBuffer frame;
    private long last = -1;

    /// @param log an empty file for ffmpeg's complaints
    public VideoWriter(Path program, Path output, int width, int height, Path subtitles, Path chapters, Path log)
            throws IOException {
        this.log = log;
        List<String> command = new ArrayList<>(List.of(program.toString()));
        add(
                command,
                "-v error -y -probesize 32 -analyzeduration 0 -threads 1 -f ivf -c:v rawvideo -i pipe:0 -f ass -i",
                subtitles);
        add(command, "-f ffmetadata -i", chapters);
        add(
                command,
                "-map 0:v -map 1:s -map_metadata 2 -map_chapters 2 -c:s mov_text -metadata:s:s:0 language=eng"
                        + " -vf scale=out_color_matrix=bt709:flags=bilinear,format=yuv420p,fps="
                        + FRAMES_PER_SECOND
                        + " -c:v libx264 -preset ultrafast -crf 20 -g 300"
                        + " -colorspace bt709 -color_primaries bt709 -color_trc bt709"
                        + " -max_interleave_delta 1000000 -movflags +faststart -f mp4",
                output);
        ffmpeg = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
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

    /// The prefix keeps ffmpeg from taking a file's name for an option or a protocol.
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
        last = Math.max(last + 1, Math.round(millis * FRAMES_PER_SECOND / 1000.0));
        try {
            ffmpeg.getOutputStream()
                    .write(frame.putInt(0, frame.capacity() - FRAME_HEADER)
                            .putLong(Integer.BYTES, last)
                            .array());
        } catch (IOException e) {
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
        if (ffmpeg.onExit().join().exitValue() != 0
                || Files.readString(log, StandardCharsets.ISO_8859_1).contains("No space left")) {
            throw new IOException("ffmpeg failed: "
                    + Files.readString(log, StandardCharsets.ISO_8859_1)
                            .lines()
                            .findFirst()
                            .orElse("it gave no reason"));
        }
    }

    @Override
    public void close() {
        ffmpeg.destroyForcibly().onExit().join();
    }
}
