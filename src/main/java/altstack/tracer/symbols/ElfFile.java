package altstack.tracer.symbols;

import altstack.linux.Downcalls;
import altstack.tracer.symbols.Libdw.Function;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/// One executable or library, opened with libdw. Addresses are offsets from where it is loaded.
final class ElfFile implements AutoCloseable {
    record Line(String file, int number) {}

    private static final int PAGE = 4096;
    private static final int E_PHOFF = 32;
    private static final int PROGRAM_HEADER_BYTES = 56;
    private static final int PT_LOAD = 1;
    private static final int P_VADDR = 16;

    private final Libdw libdw;
    private final long session;
    private final long module;
    private final long start;

    ElfFile(Libdw libdw, String path) {
        this.libdw = libdw;
        session = libdw.isPresent() && path.startsWith("/") ? libdw.begin() : 0;
        long name = libdw.text(path);
        module = session == 0 ? 0 : libdw.call(Function.DWFL_REPORT_ELF, session, name, name, -1, 0, 1);
        if (module != 0) {
            libdw.call(Function.DWFL_REPORT_END, session, 0, 0);
        }
        start = module == 0 ? 0 : firstAddress(path);
    }

    /// The page that the file asks for its first segment to be at: 0 unless it cannot be moved.
    private static long firstAddress(String path) {
        try (InputStream in = new FileInputStream(path)) {
            ByteBuffer head = ByteBuffer.wrap(in.readNBytes(PAGE)).order(ByteOrder.nativeOrder());
            for (long at = head.getLong(E_PHOFF); ; at += PROGRAM_HEADER_BYTES) {
                if (head.getInt(Math.toIntExact(at)) == PT_LOAD) {
                    return head.getLong((int) at + P_VADDR) & -PAGE;
                }
            }
        } catch (IOException | IndexOutOfBoundsException | ArithmeticException e) {
            return 0;
        }
    }

    Optional<String> function(long offset) {
        String symbol =
                module == 0 ? "" : Downcalls.string(libdw.call(Function.DWFL_MODULE_ADDRNAME, module, start + offset));
        // A stripped file still has symbols of no size, such as _init, which libdw takes to reach for ever.
        return symbol.isEmpty() || symbol.equals("_init")
                ? Optional.empty()
                : Optional.of(Names.plain(symbol, libdw::demangle));
    }

    Optional<Line> line(long offset) {
        long line = module == 0 ? 0 : libdw.call(Function.DWFL_MODULE_GETSRC, module, start + offset);
        String file =
                line == 0 ? "" : Downcalls.string(libdw.call(Function.DWFL_LINEINFO, line, 0, libdw.out(0), 0, 0, 0));
        int number = (int) libdw.answer(0);
        if (file.isEmpty() || number <= 0) {
            return Optional.empty();
        }
        return Optional.of(new Line(
                file.startsWith("/")
                        ? file
                        : Downcalls.string(libdw.call(Function.DWFL_LINE_COMP_DIR, line)) + "/" + file,
                number));
    }

    /// How to get from a frame at this address to its caller's.
    Optional<UnwindRule> rule(long offset) {
        for (Function table : module == 0
                ? List.<Function>of()
                : List.of(Function.DWFL_MODULE_EH_CFI, Function.DWFL_MODULE_DWARF_CFI)) {
            long cfi = libdw.call(table, module, libdw.out(0));
            if (cfi != 0
                    && (int) libdw.call(
                                    Function.DWARF_CFI_ADDRFRAME, cfi, start + offset - libdw.answer(0), libdw.out(0))
                            == 0) {
                long frame = libdw.answer(0);
                try {
                    return Optional.of(ruleOf(frame));
                } finally {
                    libdw.free(frame);
                }
            }
        }
        return Optional.empty();
    }

    private UnwindRule ruleOf(long frame) {
        List<UnwindRule.Operation> cfa =
                operations(libdw.call(Function.DWARF_FRAME_CFA, frame, libdw.out(0), libdw.out(1)));
        List<UnwindRule.Saved> saved = new ArrayList<>();
        for (int register : UnwindRule.PRESERVED) {
            List<UnwindRule.Operation> place = operations(libdw.call(
                    Function.DWARF_FRAME_REGISTER, frame, register, libdw.out(2), libdw.out(0), libdw.out(1)));
            if (!place.isEmpty()) {
                saved.add(new UnwindRule.Saved(register, place));
            }
        }
        return new UnwindRule(cfa, saved);
    }

    /// Copies an array of `Dwarf_Op`: a byte for the operation, two operands and an offset, in four words.
    private List<UnwindRule.Operation> operations(long status) {
        int count = (int) status == 0 ? (int) libdw.answer(1) : 0;
        List<UnwindRule.Operation> operations = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            ByteBuffer op = Downcalls.at(libdw.answer(0) + 32L * i, 32);
            operations.add(new UnwindRule.Operation(Byte.toUnsignedInt(op.get(0)), op.getLong(8), op.getLong(16)));
        }
        return operations;
    }

    @Override
    public void close() {
        if (session != 0) {
            libdw.call(Function.DWFL_END, session);
        }
    }
}
