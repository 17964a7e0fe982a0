package altstack.tracer.symbols;

import altstack.linux.Memory;
import altstack.recording.Range;
import java.nio.ByteBuffer;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;

/// The functions that one loaded file takes from shared libraries.
///
/// The file calls each through a pointer, its slot. With lazy binding a slot points back into the file until the
/// function is first called, so reading it shows whether that has happened.
public final class Imports {
    static final Imports NONE = new Imports(Map.of(), 0, new Range(0, 0));

    private static final int RELOCATION_BYTES = 24;
    private static final int SYMBOL_BYTES = 24;

    private final Map<Long, String> bySlot;
    private final long loadedAt;
    private final Range stubs;

    /// @param bySlot the names, by the slot's offset from where the file is loaded
    /// @param stubs the offsets of the code that an unbound slot points at
    private Imports(Map<Long, String> bySlot, long loadedAt, Range stubs) {
        this.bySlot = bySlot;
        this.loadedAt = loadedAt;
        this.stubs = stubs;
    }

    /// The numeric offsets are those of `Elf64_Rela` and `Elf64_Sym`.
    static Imports of(ElfSections file) {
        Map<Long, String> bySlot = new TreeMap<>();
        ByteBuffer symbols = file.content(".dynsym");
        ByteBuffer names = file.content(".dynstr");
        try {
            for (String table : List.of(".rela.plt", ".rela.dyn")) {
                ByteBuffer relocations = file.content(table);
                for (int at = 0; at + RELOCATION_BYTES <= relocations.limit(); at += RELOCATION_BYTES) {
                    int symbol = relocations.getInt(at + 12) * SYMBOL_BYTES;
                    boolean undefined = symbol != 0 && symbols.getShort(symbol + 6) == 0;
                    if (undefined) {
                        bySlot.put(
                                relocations.getLong(at) - file.firstAddress(),
                                ElfSections.string(names, symbols.getInt(symbol)));
                    }
                }
            }
            Range stubs = file.section(".plt")
                    .map(plt -> new Range(plt.address() - file.firstAddress(), plt.size()))
                    .orElse(NONE.stubs);
            return new Imports(bySlot, 0, stubs);
        } catch (IndexOutOfBoundsException | IllegalArgumentException e) {
            System.getLogger(Imports.class.getName()).log(System.Logger.Level.DEBUG, "Damaged relocations", e);
            return NONE;
        }
    }

    Imports loadedAt(long address) {
        return new Imports(bySlot, address, stubs);
    }

    /// True for a statically linked program.
    public boolean isEmpty() {
        return bySlot.isEmpty();
    }

    /// False once the file has been unloaded, or its process has gone.
    public boolean isReadable(Memory memory) {
        return memory.isReadable(loadedAt);
    }

    public boolean includes(String symbol) {
        return bySlot.containsValue(symbol);
    }

    /// The symbol whose slot is at this address, as the linker spells it.
    public Optional<String> at(long slot) {
        return Optional.ofNullable(bySlot.get(slot - loadedAt));
    }

    /// The functions among `wanted` that have certainly not been called through this file yet.
    public Set<String> neverCalled(Memory memory, Predicate<String> wanted) {
        Set<String> unbound = new LinkedHashSet<>();
        bySlot.forEach((slot, symbol) -> {
            if (wanted.test(symbol) && stubs.contains(memory.word(loadedAt + slot) - loadedAt)) {
                unbound.add(symbol);
            }
        });
        return unbound;
    }
}
