package altstack.lab;

import altstack.linux.Constants;
import altstack.linux.Libc;
import altstack.recording.InputException;
import altstack.recording.Numbers;
import altstack.recording.Range;
import altstack.recording.Region;
import altstack.recording.StackT;
import altstack.script.Claim;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/// Makes the regions of `alloc`.
///
/// A mapped region is a piece of the shared memory, so that it can still be examined after the host
/// has died. A `malloc` region is the host's own, and its piece holds a copy.
final class Regions {
    static final int MAX_BYTES = 16 << 20;
    static final int MAX_LIVE = 16;

    /// Room in each piece for the neighbour, which lies below the region.
    private static final int BELOW = 128 << 10;

    private static final int NEIGHBOUR_BYTES = 64 << 10;

    /// Inaccessible memory above a region, so that registering too much of it fails the same way each time.
    private static final int ABOVE = 1 << 20;

    private static final int MALLOC_OVERHEAD = 32;
    private static final int MALLOC_TRIES = 32;

    private final HostLink host;
    private final int pageSize;
    private final Map<String, Region> byName = new HashMap<>();
    private final SortedMap<Integer, PaintedRegion> live = new TreeMap<>();

    Regions(HostLink host, int pageSize) {
        this.host = host;
        this.pageSize = pageSize;
    }

    /// A freed region keeps its name, as a dangling pointer keeps its value.
    Region named(String name) throws InputException {
        Region region = byName.get(name);
        if (region == null) {
            throw new InputException("there is no region " + name + ".");
        }
        return region;
    }

    String nameOf(StackT stack) {
        return byName.values().stream()
                .filter(region -> stack.enabled() && region.range().base() == stack.sp())
                .max(Comparator.comparing(this::isLive))
                .map(Region::name)
                .orElse(Claim.NONE);
    }

    private boolean isLive(Region region) {
        return live.values().stream().anyMatch(painted -> painted.region().equals(region));
    }

    Collection<PaintedRegion> live() {
        return live.values();
    }

    boolean isWritable(Range range) {
        return live.values().stream()
                .map(PaintedRegion::region)
                .anyMatch(region -> range.base() >= region.neighbour().base()
                        && range.top() <= wholePages(region.range().top()));
    }

    Region allocate(String name, long size, Region.Kind kind) throws InputException {
        if (size < 1 || size > MAX_BYTES) {
            throw new InputException("a region can have from 1 byte to " + Numbers.size(MAX_BYTES) + ", not "
                    + Numbers.size(size) + ".");
        }
        int slot = IntStream.range(0, MAX_LIVE)
                .filter(candidate -> !live.containsKey(candidate))
                .findFirst()
                .orElseThrow(
                        () -> new InputException("there can be " + MAX_LIVE + " regions at a time. Free one first."));
        int offset = HostLink.REGIONS + slot * (BELOW + MAX_BYTES) + BELOW;
        Region region = kind == Region.Kind.MALLOC ? malloc(name, size) : map(name, size, kind, offset);
        live.put(slot, new PaintedRegion(host, region, offset - (int) region.neighbourBytes()));
        byName.put(name, region);
        return region;
    }

    private Region map(String name, long size, Region.Kind kind, int offset) {
        int neighbour = kind == Region.Kind.UNGUARDED ? NEIGHBOUR_BYTES : 0;
        long usable = neighbour + wholePages(size);
        long guard = host.require(
                Libc.MMAP,
                0,
                pageSize + usable + ABOVE,
                Constants.PROT_NONE,
                Constants.MAP_PRIVATE | Constants.MAP_ANONYMOUS,
                -1,
                0);
        host.require(
                Libc.MMAP,
                guard + pageSize,
                usable,
                Constants.PROT_READ | Constants.PROT_WRITE,
                Constants.MAP_SHARED | Constants.MAP_FIXED,
                host.descriptor(),
                offset - neighbour);
        return new Region(name, kind, new Range(guard + pageSize + neighbour, size), neighbour, pageSize);
    }

    /// The neighbour is the block that `malloc` gave out just before. Its lowest page is made a
    /// guard, so that a runaway handler spoils the neighbour and not the JVM's own heap.
    private Region malloc(String name, long size) {
        host.require(Libc.MALLOPT, Constants.M_MMAP_THRESHOLD, 2L * MAX_BYTES);
        long blockBytes = NEIGHBOUR_BYTES + 2L * pageSize;
        long base = 0;
        for (int attempt = 0; attempt < MALLOC_TRIES; attempt++) {
            long block = host.require(Libc.MALLOC, blockBytes);
            base = host.require(Libc.MALLOC, size);
            if (block == 0 || base == 0) {
                throw new IllegalStateException("malloc found no memory");
            }
            if (base > block && base - block <= blockBytes + MALLOC_OVERHEAD) {
                long guard = wholePages(block);
                host.require(Libc.MPROTECT, guard, pageSize, Constants.PROT_NONE);
                return new Region(name, Region.Kind.MALLOC, new Range(base, size), base - guard - pageSize, pageSize);
            }
        }
        return new Region(name, Region.Kind.MALLOC, new Range(base, size), 0, 0);
    }

    void free(Region region) {
        live.values().removeIf(painted -> painted.region().equals(region));
        if (region.kind() == Region.Kind.MALLOC) {
            host.helper().call(Libc.FREE, region.range().base());
        } else {
            host.require(
                    Libc.MUNMAP,
                    region.range().base(),
                    wholePages(region.range().size()));
        }
    }

    private long wholePages(long bytes) {
        return Math.ceilDiv(bytes, pageSize) * pageSize;
    }
}
