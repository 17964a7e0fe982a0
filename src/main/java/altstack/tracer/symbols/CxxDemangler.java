package altstack.tracer.symbols;

import static java.lang.System.Logger.Level.WARNING;
import static java.nio.charset.StandardCharsets.UTF_8;

import altstack.linux.Constants;
import altstack.linux.Downcalls;
import altstack.linux.Libc;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.util.Optional;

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
        ByteBuffer mangled = cString(symbol);
        long result = c.call(function, Downcalls.address(mangled), 0, 0, 0).value();
        Reference.reachabilityFence(mangled);
        String declaration = Downcalls.string(result);
        c.call(Libc.FREE, result);
        return declaration.isEmpty() ? Optional.empty() : Optional.of(declaration);
    }

    private long load() {
        ByteBuffer libraryName = cString("libstdc++.so.6");
        ByteBuffer functionName = cString("__cxa_demangle");
        long library = c.call(Libc.DLOPEN, Downcalls.address(libraryName), Constants.RTLD_NOW)
                .value();
        long address = library == 0
                ? 0
                : c.call(Libc.DLSYM, library, Downcalls.address(functionName)).value();
        Reference.reachabilityFence(libraryName);
        Reference.reachabilityFence(functionName);
        if (address == 0) {
            System.getLogger(CxxDemangler.class.getName())
                    .log(WARNING, "libstdc++.so.6 is missing, so C++ names stay mangled");
        }
        return address;
    }

    private static ByteBuffer cString(String text) {
        byte[] bytes = text.getBytes(UTF_8);
        return Downcalls.buffer(bytes.length + 1).put(0, bytes);
    }
}
