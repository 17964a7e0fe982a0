package altstack.tracer.symbols;

import java.util.List;
import java.util.Optional;

/// What the symbol of a Rust function says.
///
/// @param path the function's scopes and name, without type arguments. A method's scope is its type.
/// @param crates the crates that may have defined the function. It is one, unless the symbol leaves open whether a
///     trait was implemented by its own crate or by that of the type.
record RustSymbol(List<String> path, List<String> crates) {

    /// Decodes either of rustc's two mangling schemes. Empty if the symbol is in neither.
    static Optional<RustSymbol> parse(String symbol) {
        try {
            return symbol.startsWith("_R")
                    ? Optional.of(RustV0Mangling.decode(symbol))
                    : symbol.startsWith("_ZN") ? RustLegacyMangling.decode(symbol) : Optional.empty();
        } catch (IllegalArgumentException | IndexOutOfBoundsException | ArithmeticException e) {
            // Other languages' symbols may start with the same letters.
            return Optional.empty();
        }
    }
}
