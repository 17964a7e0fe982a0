package altstack.tracer.symbols;

import static java.nio.charset.StandardCharsets.UTF_8;

import altstack.linux.Constants;
import altstack.linux.Downcalls;
import altstack.linux.Libc;
import java.nio.ByteBuffer;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;

/// The functions of `libdw.so.1`, each named after its C function.
final class Libdw {
    enum Function {
        DWFL_BEGIN,
        DWFL_END,
        DWFL_REPORT_ELF,
        DWFL_REPORT_END,
        DWFL_BUILD_ID_FIND_DEBUGINFO,
        DWFL_MODULE_ADDRNAME,
        DWFL_MODULE_GETSRC,
        DWFL_LINEINFO,
        DWFL_LINE_COMP_DIR,
        DWFL_MODULE_EH_CFI,
        DWFL_MODULE_DWARF_CFI,
        DWARF_CFI_ADDRFRAME,
        DWARF_FRAME_CFA,
        DWARF_FRAME_REGISTER
    }

    /// Names another library to use, or one that does not exist, to do without.
    static final String PROPERTY = "altstack.libdw";

    private static final int SCRATCH_BYTES = 8192;

    private final Downcalls c = new Downcalls();
    private final ByteBuffer scratch = Downcalls.buffer(SCRATCH_BYTES);
    private final Map<Function, Long> addresses = new EnumMap<>(Function.class);

    /// `Dwfl_Callbacks`, which libdw keeps a pointer to.
    private final ByteBuffer callbacks = Downcalls.buffer(4 * Long.BYTES);

    Libdw() {
        long library = c.call(Libc.DLOPEN, text(System.getProperty(PROPERTY, "libdw.so.1")), Constants.RTLD_NOW)
                .value();
        for (Function function : Function.values()) {
            addresses.put(
                    function,
                    library == 0
                            ? 0
                            : c.call(Libc.DLSYM, library, text(function.name().toLowerCase(Locale.ROOT)))
                                    .value());
        }
        // The standard finder would ask a debuginfod server. This one looks only on the disk.
        callbacks.putLong(Long.BYTES, address(Function.DWFL_BUILD_ID_FIND_DEBUGINFO));
    }

    boolean isPresent() {
        return !addresses.containsValue(0L);
    }

    private long address(Function function) {
        return addresses.getOrDefault(function, 0L);
    }

    long call(Function function, long... args) {
        return c.call(address(function), args).value();
    }

    long begin() {
        return call(Function.DWFL_BEGIN, Downcalls.address(callbacks));
    }

    void free(long pointer) {
        c.call(Libc.FREE, pointer);
    }

    /// The address of one of a few words that a function can put its answers in.
    long out(int index) {
        return Downcalls.address(scratch) + (long) index * Long.BYTES;
    }

    long answer(int index) {
        return scratch.getLong(index * Long.BYTES);
    }

    /// A C string that lasts until the next one is made.
    long text(String text) {
        byte[] bytes = text.getBytes(UTF_8);
        int offset = SCRATCH_BYTES / 4;
        int length = Math.min(bytes.length, SCRATCH_BYTES - offset - 1);
        scratch.put(offset, bytes, 0, length).put(offset + length, (byte) 0);
        return Downcalls.address(scratch) + offset;
    }

    /// A C++ or Rust name as its author wrote it, by the C++ runtime's own demangler if that is there.
    String demangle(String symbol) {
        long runtime =
                c.call(Libc.DLOPEN, text("libstdc++.so.6"), Constants.RTLD_NOW).value();
        long demangler = runtime == 0
                ? 0
                : c.call(Libc.DLSYM, runtime, text("__cxa_demangle")).value();
        long plain = demangler == 0
                ? 0
                : c.call(demangler, text(symbol), 0, 0, out(0)).value();
        String name = plain == 0 ? symbol : Downcalls.string(plain);
        free(plain);
        return name;
    }
}
