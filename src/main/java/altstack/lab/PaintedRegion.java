package altstack.lab;

import static java.nio.charset.StandardCharsets.UTF_8;

import altstack.linux.Libc;
import altstack.recording.Bytes;
import altstack.recording.Region;
import altstack.recording.Wear;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/// A region filled with a known pattern, so that whatever writes to it leaves a mark.
final class PaintedRegion {
    private static final byte[] NEIGHBOURS_DATA = "my precious data".getBytes(UTF_8);
    private static final int SAMPLE_BYTES = 256;
    private static final int MALLOC_HEADER = 16;
    private static final ByteBuffer PAINT = paint();

    private final HostLink host;
    private final Region region;
    private final int offset;
    private final int below;
    private final ByteBuffer memory;
    private final ByteBuffer original;
    private final ByteBuffer lastSeen;

    /// The offset of the lowest byte written in the region, or its end.
    private int written;

    private long damaged;

    /// @param offset where the neighbour's first byte is in the shared memory
    PaintedRegion(HostLink host, Region region, int offset) {
        this.host = host;
        this.region = region;
        this.offset = offset;
        below = (int) region.neighbourBytes();
        memory = host.shared(offset, below + (int) region.range().size());
        copy(Libc.PWRITE);
        for (int i = 0; i < below - (isCopy() ? MALLOC_HEADER : 0); i++) {
            memory.put(i, NEIGHBOURS_DATA[i % NEIGHBOURS_DATA.length]);
        }
        original = ByteBuffer.allocate(below).put(0, memory, 0, below);
        lastSeen = ByteBuffer.allocate(below).put(0, memory, 0, below);
        written = below;
        repaint();
    }

    private static ByteBuffer paint() {
        byte[] paint = new byte[64 << 10];
        Arrays.fill(paint, (byte) 0xA5);
        return ByteBuffer.wrap(paint);
    }

    Region region() {
        return region;
    }

    boolean isDamaged() {
        return damaged > 0;
    }

    /// Covers the marks of frames that have gone, so that the next handler's depth is its own.
    void repaint() {
        if (written == memory.capacity()) {
            return;
        }
        for (int at = written; at < memory.capacity(); at += PAINT.capacity()) {
            memory.put(at, PAINT, 0, Math.min(PAINT.capacity(), memory.capacity() - at));
        }
        written = memory.capacity();
        copy(Libc.PREAD);
    }

    /// What has been written since the last look, if anything.
    Optional<Wear> look(boolean hostAlive) {
        if (hostAlive) {
            copy(Libc.PWRITE);
        }
        int before = written;
        written = lowestMark();
        int lowest = memory.slice(0, below).mismatch(lastSeen);
        if (lowest >= 0) {
            lastSeen.put(0, memory, 0, below);
            damaged = IntStream.range(0, below)
                    .filter(i -> lastSeen.get(i) != original.get(i))
                    .count();
        } else if (written < before) {
            lowest = written;
        } else {
            return Optional.empty();
        }
        byte[] sample = new byte[damaged > 0 ? Math.min(below, SAMPLE_BYTES) : 0];
        memory.get(below - sample.length, sample);
        // A stack is written in words, and a word's first byte may happen to equal the paint.
        long address = (region.neighbour().base() + lowest) & -Long.BYTES;
        return Optional.of(new Wear(region.range().base(), address, damaged, new Bytes(sample)));
    }

    private int lowestMark() {
        for (int at = below; at < written; at += PAINT.capacity()) {
            int length = Math.min(PAINT.capacity(), written - at);
            int mark = memory.slice(at, length).mismatch(PAINT.slice(0, length));
            if (mark >= 0) {
                return at + mark;
            }
        }
        return written;
    }

    private boolean isCopy() {
        return region.kind() == Region.Kind.MALLOC;
    }

    /// `pwrite` brings the host's bytes into the shared memory, and `pread` takes them back.
    private void copy(Libc direction) {
        if (isCopy()) {
            host.require(direction, host.descriptor(), region.neighbour().base(), memory.capacity(), offset);
        }
    }
}
