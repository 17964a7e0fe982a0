package altstack.tracer;

import altstack.linux.Memory;
import altstack.recording.Means;
import altstack.tracer.symbols.Imports;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/// The library functions by which a handler can be left without returning.
final class WaysOut {
    private static final List<String> FUNCTIONS = List.of(
            "longjmp",
            "_longjmp",
            "siglongjmp",
            "__longjmp_chk",
            "__libc_siglongjmp",
            "__libc_longjmp",
            "swapcontext",
            "setcontext",
            "__cxa_throw",
            "_Unwind_RaiseException");

    private WaysOut() {}

    static Optional<Means> named(String function) {
        return FUNCTIONS.contains(function) ? Optional.of(new Means(function, false)) : Optional.empty();
    }

    /// For a handler whose leaving was not seen: the one such function that its file can have called, if there is
    /// just one.
    static Optional<Means> inferred(Imports imports, Memory memory) {
        Set<String> neverCalled = imports.neverCalled(memory, FUNCTIONS::contains);
        List<String> possible = FUNCTIONS.stream()
                .filter(function -> imports.includes(function) && !neverCalled.contains(function))
                .toList();
        return possible.size() == 1 ? Optional.of(new Means(possible.getFirst(), true)) : Optional.empty();
    }
}
