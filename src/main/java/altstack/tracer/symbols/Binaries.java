package altstack.tracer.symbols;

import java.util.LinkedHashMap;
import java.util.SequencedMap;

/// The executables and libraries of one trace, each opened once however many processes load it.
public final class Binaries implements AutoCloseable {
    private static final int MAX_OPEN = 200;

    private final Libdw libdw = new Libdw();
    private final SequencedMap<String, ElfFile> open = new LinkedHashMap<>(16, 0.75f, true);
    private final Sources sources = new Sources();

    /// Without libdw, code is named by module and offset.
    public boolean hasNames() {
        return libdw.isPresent();
    }

    public Sources sources() {
        return sources;
    }

    ElfFile file(String path) {
        if (open.size() >= MAX_OPEN && !open.containsKey(path)) {
            open.pollFirstEntry().getValue().close();
        }
        return open.computeIfAbsent(path, _ -> new ElfFile(libdw, path));
    }

    @Override
    public void close() {
        open.values().forEach(ElfFile::close);
        open.clear();
    }
}
