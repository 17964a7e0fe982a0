package altstack.tracer;

import altstack.linux.Memory;
import altstack.tracer.symbols.Imports;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/// Tells which library functions a file has called for the first time since some moment, without watching it run.
/// It needs lazy binding, and finds nothing without.
final class FirstCalls {
    private final Imports imports;
    private final Set<String> notYetCalled;
    private final UnaryOperator<String> demangler;

    FirstCalls(Imports imports, Memory memory, Predicate<String> wanted, UnaryOperator<String> demangler) {
        this.imports = imports;
        this.demangler = demangler;
        notYetCalled = imports.neverCalled(memory, wanted);
    }

    /// @param memory that of a process that is still there
    List<String> since(Memory memory) {
        Set<String> stillNot = imports.neverCalled(memory, notYetCalled::contains);
        return imports.isReadable(memory)
                ? notYetCalled.stream()
                        .filter(symbol -> !stillNot.contains(symbol))
                        .map(demangler)
                        .toList()
                : List.of();
    }
}
