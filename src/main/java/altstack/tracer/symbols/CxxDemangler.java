package altstack.tracer.symbols;

import static java.lang.System.Logger.Level.WARNING;
import static java.nio.charset.StandardCharsets.UTF_8;

import altstack.linux.Constants;
import altstack.linux.Downcalls;
import altstack.linux.Libc;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.function.LongUnaryOperator;

/// The demangler of the C++ runtime, `__cxa_demangle`. The library is loaded when the first C++ name is met.
final class CxxDemangler {
    private static final long NOT_LOADED = -1;

    private final Downcalls c = new Downcalls();
    private long function = NOT_LOADED;

    /// The full declaration, such as `void ns::f<int>(int)`. Empty if the symbol is not valid or the library is
    /// missing.
    Optional<String> demangle(String symbol) {
        if (function == NOT_LOADED) {
            function = load();
        }
        if (function == 0) {
            return Optional.empty();
        }
        long result = withCString(
                symbol, mangled -> c.call(function, mangled, 0, 0, 0).value());
        String declaration = Downcalls.string(result);
        c.call(Libc.FREE, result);
        return declaration.isEmpty() ? Optional.empty() : Optional.of(declaration);
    }

    private long load() {
        long library = withCString(
                "libstdc++.so.6",
                name -> c.call(Libc.DLOPEN, name, Constants.RTLD_NOW).value());
        long address = library == 0
                ? 0
                : withCString(
                        "__cxa_demangle",
                        name -> c.call(Libc.DLSYM, library, name).value());
        if (address == 0) {
            System.getLogger(CxxDemangler.class.getName())
                    .log(WARNING, "libstdc++.so.6 is missing, so C++ names stay mangled");
        }
        return address;
    }

    private static long withCString(String text, LongUnaryOperator call) {
        byte[] bytes = text.getBytes(UTF_8);
        ByteBuffer string = Downcalls.buffer(bytes.length + 1).put(0, bytes);
        try {
            return call.applyAsLong(Downcalls.address(string));
        } finally {
            // The garbage collector would otherwise be free to release the memory during the call.
            Reference.reachabilityFence(string);
        }
    }
}
