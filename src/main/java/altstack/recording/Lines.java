package altstack.recording;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/// The lines of a file as UTF-8 bytes, without the blank ones, and within the limits of a recording.
final class Lines {
    private static final int MAX_LINE_BYTES = 16 << 20;
    private static final long MAX_BYTES = 2L << 30;
    private static final int CHUNK = 1 << 16;

    /// Equal to any other line with the same text, wherever that is.
    static final class Line {
        private final int number;
        private final byte[] text;
        private final int hash;

        Line(int number, byte[] text) {
            this.number = number;
            this.text = text;
            CRC32C checksum = new CRC32C();
            checksum.update(text);
            hash = (int) checksum.getValue();
        }

        int number() {
            return number;
        }

        byte[] text() {
            return text;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Line line && Arrays.equals(text, line.text);
        }

        @Override
        public int hashCode() {
            return hash;
        }
    }

    private final Reader in;
    private final String name;
    private final Charset charset;
    private String chunk = "";
    private int at;
    private int number;
    private long total;

    Lines(InputStream file, String name) throws IOException {
        this.name = name;
        PushbackInputStream stream = new PushbackInputStream(file, Integer.BYTES);
        byte[] start = stream.readNBytes(Integer.BYTES);
        stream.unread(start);
        // Read as Latin-1, UTF-8 passes through untouched and can be searched at the speed of a copy.
        Charset actual = TextFile.charset(start);
        charset = actual.equals(UTF_8) ? StandardCharsets.ISO_8859_1 : UTF_8;
        in = new InputStreamReader(stream, actual.equals(UTF_8) ? StandardCharsets.ISO_8859_1 : actual);
    }

    List<Line> next(int most) throws IOException, InputException {
        List<Line> lines = new ArrayList<>();
        for (Line line; lines.size() < most && (line = next()) != null; ) {
            lines.add(line);
        }
        return lines;
    }

    @Nullable
    Line next() throws IOException, InputException {
        for (String text; (text = nextText()) != null; ) {
            if (!text.isBlank()) {
                return new Line(number, text.getBytes(charset));
            }
        }
        return null;
    }

    private @Nullable String nextText() throws IOException, InputException {
        number++;
        int end = chunk.indexOf('\n', at);
        while (end < 0) {
            if (chunk.length() - at > MAX_LINE_BYTES || total > MAX_BYTES) {
                throw new InputException(
                        name,
                        0,
                        total > MAX_BYTES
                                ? "it is larger than " + Numbers.size(MAX_BYTES) + ", the limit for a recording."
                                : "line " + number + " is longer than " + Numbers.size(MAX_LINE_BYTES)
                                        + ", the limit for a recording.");
            }
            if (!refill()) {
                String last = chunk.substring(at);
                at = chunk.length();
                return last.isEmpty() ? null : last;
            }
            end = chunk.indexOf('\n');
        }
        String text = chunk.substring(at, end);
        at = end + 1;
        return text;
    }

    /// Reads at least as much again as is left over, so that a long line is not copied many times.
    private boolean refill() throws IOException {
        char[] buffer = new char[Math.max(CHUNK, chunk.length() - at)];
        int length = in.read(buffer);
        if (length < 0) {
            return false;
        }
        total += length;
        chunk = chunk.substring(at).concat(new String(buffer, 0, length));
        at = 0;
        return true;
    }
}
