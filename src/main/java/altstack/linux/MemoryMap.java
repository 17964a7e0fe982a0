package altstack.linux;

import altstack.recording.Range;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/// A process's mappings, as `/proc` lists them at one moment.
public final class MemoryMap {

    /// @param name a file's path, a kernel's name such as `[heap]`, or nothing
    public record Mapping(Range range, String permissions, long offset, String name) {
        public boolean isWritable() {
            return permissions.charAt(1) == 'w';
        }

        public boolean isCode() {
            return permissions.charAt(2) == 'x';
        }

        public boolean isFirstStack() {
            return name.equals("[stack]");
        }

        public boolean isHeap() {
            return name.equals("[heap]");
        }

        public String fileName() {
            return name.substring(name.lastIndexOf('/') + 1);
        }
    }

    public static final MemoryMap EMPTY = new MemoryMap();

    private final NavigableMap<Long, Mapping> byBase = new TreeMap<>();

    private MemoryMap() {}

    /// Empty if the process has gone, or hides itself.
    public static MemoryMap of(int tid) {
        MemoryMap map = new MemoryMap();
        for (String line : ProcFiles.read(tid, "maps").lines().toList()) {
            String[] fields = line.split(" ", 6);
            int dash = fields[0].indexOf('-');
            long base = Long.parseUnsignedLong(fields[0], 0, dash, 16);
            // The vsyscall page lies beyond what a program can use.
            if (base >= 0) {
                Range range = Range.between(base, Long.parseUnsignedLong(fields[0], dash + 1, fields[0].length(), 16));
                map.byBase.put(
                        base,
                        new Mapping(
                                range,
                                fields[1],
                                Long.parseUnsignedLong(fields[2], 16),
                                fields.length > 5 ? fields[5].strip() : ""));
            }
        }
        return map;
    }

    public Optional<Mapping> at(long address) {
        Map.Entry<Long, Mapping> below = byBase.floorEntry(address);
        return below != null && below.getValue().range().contains(address)
                ? Optional.of(below.getValue())
                : Optional.empty();
    }

    /// Where the file of a mapping begins in memory.
    public long startOfFile(Mapping mapping) {
        long start = mapping.range().base();
        for (Mapping lower : byBase.headMap(start, true).descendingMap().values()) {
            if (lower.name().equals(mapping.name())) {
                start = lower.range().base();
                if (lower.offset() == 0) {
                    break;
                }
            }
        }
        return start;
    }

    /// The unbroken stretch of writable memory around an address, which is empty if there is none.
    public Range writableAround(long address) {
        long base = address;
        long top = address;
        while (at(base - 1).orElse(null) instanceof Mapping below && below.isWritable()) {
            base = below.range().base();
        }
        while (at(top).orElse(null) instanceof Mapping above && above.isWritable()) {
            top = above.range().top();
        }
        return Range.between(base, top);
    }
}
