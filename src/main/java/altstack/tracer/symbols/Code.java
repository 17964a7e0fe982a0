package altstack.tracer.symbols;

import altstack.linux.MemoryMap;
import altstack.recording.Numbers;
import altstack.recording.Range;
import java.io.File;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// The code of one process, by address.
public final class Code {
    private final Binaries binaries;
    private final Map<Long, Site> sites = new HashMap<>();
    private final Map<Long, UnwindRule> rules = new HashMap<>();
    private MemoryMap map = MemoryMap.EMPTY;

    public Code(Binaries binaries) {
        this.binaries = binaries;
    }

    /// Reads the mappings again, through a thread that is stopped.
    public MemoryMap remap(int tid) {
        map = MemoryMap.of(tid);
        return map;
    }

    /// Forgets what it knew if the range held code, as after `dlclose`.
    public void unmapped(Range range) {
        if (Stream.of(range.base(), range.top() - 1)
                .anyMatch(address -> map.at(address)
                        .filter(mapping -> mapping.name().contains(".so"))
                        .isPresent())) {
            sites.clear();
            rules.clear();
            map = MemoryMap.EMPTY;
        }
    }

    public Site site(int tid, long address) {
        Site known = sites.get(address);
        if (known == null) {
            known = mappingOf(tid, address)
                    .map(mapping -> look(mapping, address))
                    .orElseGet(() -> new Site(Numbers.hex(address), false, "", null, 0));
            sites.put(address, known);
        }
        return known;
    }

    private Site look(MemoryMap.Mapping mapping, long address) {
        if (mapping.name().isEmpty()) {
            return new Site("generated code", false, "", null, 0);
        }
        long offset = address - map.startOfFile(mapping);
        ElfFile file = binaries.file(mapping.name());
        Optional<String> function = file.function(offset);
        // Reading a system library's line tables can take longer than the whole trace.
        ElfFile.Line line = Sources.isSystem(mapping.name())
                ? null
                : file.line(offset)
                        .filter(found -> !Sources.isSystem(found.file()))
                        .orElse(null);
        return new Site(
                function.orElse(mapping.fileName() + "+" + Numbers.hex(offset)),
                function.isPresent(),
                mapping.fileName(),
                line == null ? null : new File(line.file()).getName() + ":" + line.number(),
                line == null ? 0 : binaries.sources().lineOf(line.file(), line.number()));
    }

    /// Null if the address is not in code at all.
    @Nullable
    UnwindRule rule(int tid, long address) {
        UnwindRule known = rules.get(address);
        if (known == null && mappingOf(tid, address).orElse(null) instanceof MemoryMap.Mapping mapping) {
            known = binaries.file(mapping.name())
                    .rule(address - map.startOfFile(mapping))
                    .orElse(UnwindRule.FRAME_POINTER);
            rules.put(address, known);
        }
        return known;
    }

    private Optional<MemoryMap.Mapping> mappingOf(int tid, long address) {
        return map.at(address)
                .filter(MemoryMap.Mapping::isCode)
                .or(() -> remap(tid).at(address).filter(MemoryMap.Mapping::isCode));
    }
}
