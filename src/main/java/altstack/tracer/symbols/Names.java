package altstack.tracer.symbols;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Turns a linker's symbol into a name that fits on a frame.
final class Names {
    private static final Pattern RUST_WORD =
            Pattern.compile("(?:Cs\\w+?_|s[0-9a-zA-Z]*?_|B[0-9a-zA-Z]*?_)|([1-9]\\d{0,2})_?");

    private Names() {}

    static String plain(String symbol, UnaryOperator<String> demangler) {
        String name = symbol.replaceFirst("@.*", "");
        if (name.startsWith("_R")) {
            return rust(name);
        }
        if (!name.startsWith("_Z")) {
            return name.replaceFirst("\\.(isra|part|constprop|cold|abi0)\\b.*", "")
                    .replaceFirst("^__GI_(__)?", "")
                    // glibc has a version of each string function for each kind of CPU.
                    .replaceFirst("^__([a-z]+)_(sse|avx|evex|erms)\\w*$", "$1");
        }
        String text = demangler
                .apply(name.replaceFirst("\\.llvm\\..*", ""))
                .replace("(anonymous namespace)::", "")
                .replaceAll("\\$LT\\$", "<")
                .replaceAll("\\$GT\\$", ">");
        for (String shorter = ""; !shorter.equals(text); ) {
            shorter = text;
            text = text.replaceAll("<[^<>]*>|\\([^()]*\\)|\\[[^]]*]", "");
        }
        String[] words = text.replaceFirst("::h\\p{XDigit}{16}$", "")
                .replaceAll("\\$\\w+\\$", "")
                .replace(" const", "")
                .strip()
                .split(" ", -1);
        return lastTwo(List.of(words[words.length - 1].split("::", -1)));
    }

    /// The newer Rust scheme has a grammar of its own. Its words each follow their length.
    private static String rust(String symbol) {
        List<String> words = new ArrayList<>();
        Matcher word = RUST_WORD.matcher(symbol);
        for (int at = 0; at < symbol.length() && word.find(at); ) {
            at = Math.min(symbol.length(), word.end() + (word.group(1) == null ? 0 : Integer.parseInt(word.group(1))));
            if (at > word.end()) {
                words.add(symbol.substring(word.end(), at));
            }
        }
        return words.isEmpty() ? symbol : lastTwo(words);
    }

    private static String lastTwo(List<String> path) {
        return String.join("::", path.subList(Math.max(0, path.size() - 2), path.size()));
    }
}
