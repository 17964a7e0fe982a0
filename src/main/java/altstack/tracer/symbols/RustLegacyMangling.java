package altstack.tracer.symbols;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Decodes rustc's older symbols. They look like C++'s, but end in a hash and escape punctuation as `$LT$` or `$u20$`.
final class RustLegacyMangling {
    private static final Pattern SYMBOL = Pattern.compile("_ZN(\\d.*)17h\\p{XDigit}{16}E(\\..*)?");
    private static final Pattern ESCAPE = Pattern.compile("\\$(?:u(\\p{XDigit}{1,6})|([A-Z]{1,2}))\\$");
    private static final Map<String, String> PUNCTUATION =
            Map.of("SP", "@", "BP", "*", "RF", "&", "LT", "<", "GT", ">", "LP", "(", "RP", ")", "C", ",");

    /// The scopes before a name, with the crate as the first group.
    private static final Pattern SCOPES = Pattern.compile("(?U)(\\w+)::(?:(?:\\w+|\\{\\{\\w+}})::)*");

    private static final Pattern TYPE_ARGUMENTS = Pattern.compile("<[^<>]*>");

    private RustLegacyMangling() {}

    static Optional<RustSymbol> decode(String symbol) {
        Matcher match = SYMBOL.matcher(symbol);
        if (!match.matches()) {
            return Optional.empty();
        }
        List<String> path = new ArrayList<>();
        List<String> crates = new ArrayList<>();
        for (String part : split(match.group(1))) {
            if (part.startsWith("<")) {
                // An impl block: <Type as Trait>, <impl Type> or <impl Trait for Type>.
                String block = withoutTypeArguments(part.substring(1, part.length() - 1));
                if (path.isEmpty()) {
                    SCOPES.matcher(block).results().forEach(scopes -> crates.add(scopes.group(1)));
                }
                String type = block.replaceFirst("^impl (.* for )?| as .*", "").replaceFirst(" as .*", "");
                path.add(SCOPES.matcher(type).replaceAll("").replaceAll(", ?", ", "));
            } else {
                if (path.isEmpty()) {
                    crates.add(part);
                }
                path.add(withoutTypeArguments(part).replace("{{", "{").replace("}}", "}"));
            }
        }
        return crates.isEmpty() ? Optional.empty() : Optional.of(new RustSymbol(path, crates));
    }

    /// Each part follows its length.
    private static List<String> split(String mangled) {
        List<String> parts = new ArrayList<>();
        int at = 0;
        while (at < mangled.length()) {
            int start = at;
            while (Character.isDigit(mangled.charAt(start))) {
                start++;
            }
            at = start + Integer.parseInt(mangled, at, start, 10);
            parts.add(unescape(mangled.substring(start, at)));
        }
        return parts;
    }

    private static String unescape(String part) {
        // An underscore is put before a part that would otherwise start with an escape.
        String text = part.startsWith("_$") ? part.substring(1) : part;
        return ESCAPE.matcher(text.replace("..", "::"))
                .replaceAll(escape -> Matcher.quoteReplacement(
                        escape.group(1) != null
                                ? Character.toString(Integer.parseInt(escape.group(1), 16))
                                : PUNCTUATION.getOrDefault(escape.group(2), escape.group())))
                // The arrow of a function type is written .> and would be taken for a closing bracket.
                .replace(".>", "→");
    }

    private static String withoutTypeArguments(String text) {
        String shorter = TYPE_ARGUMENTS.matcher(text).replaceAll("");
        return shorter.equals(text) ? text : withoutTypeArguments(shorter);
    }
}
