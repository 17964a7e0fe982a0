package altstack.tracer.symbols;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// Picks the qualified name out of a demangled C++ declaration.
final class CxxDeclaration {
    /// An operator's name, whose brackets and spaces do not mean what they mean elsewhere in a declaration. The last
    /// alternative is a conversion, such as `operator unsigned long`.
    private static final Pattern OPERATOR = Pattern.compile("\\boperator(\\(\\)|\\[]| (new|delete)(\\[])?(?![\\w:])"
            + "|\"\" ?\\w+|<=>|<<=?|>>=?|->\\*?|<=?|>=?|[-+*/%^&|~!=,]+| [^(<\\[]+)");

    private static final Pattern QUALIFIERS = Pattern.compile("( (const|volatile|restrict|&&|&))*");

    /// What gcc and clang call the function that holds a lambda's body, and the one that a pointer to it points to.
    private static final List<String> LAMBDA_BODIES = List.of("operator()", "_FUN", "__invoke");

    private final String text;
    private final List<String> path = new ArrayList<>();
    private final StringBuilder part = new StringBuilder();
    private int at;

    private CxxDeclaration(String text) {
        this.text = text;
    }

    /// The scopes and the name: `[ns, Box, get]` for `int ns::Box<int>::get(long) const`.
    static List<String> path(String declaration) {
        return new CxxDeclaration(declaration).read();
    }

    private List<String> read() {
        while (at < text.length()) {
            readToken();
        }
        endPart();
        if (path.size() > 1
                && path.get(path.size() - 2).startsWith("{lambda")
                && LAMBDA_BODIES.contains(path.getLast())) {
            path.removeLast();
        }
        return path;
    }

    private void readToken() {
        char c = text.charAt(at);
        String operator = c == 'o' ? take(OPERATOR) : "";
        if (!operator.isEmpty()) {
            part.append(operator);
            // The demangler writes a space between an operator that ends in < and its template arguments.
            at += text.startsWith(" <", at) ? 1 : 0;
        } else if (text.startsWith("::", at)) {
            endPart();
            at += 2;
        } else if (text.startsWith("(*", at) && part.isEmpty()) {
            // The function returns a pointer to a function, so its name is inside these parentheses.
            at += 2;
        } else if (c == '(' || c == '<' || c == '[') {
            skipBrackets();
            take(QUALIFIERS);
        } else if (c == '{') {
            int start = at;
            skipBrackets();
            part.append(text.substring(start, at).replaceFirst("[<(].*[>)]", ""));
        } else if (c == ' ') {
            // All that came before was the return type, or words such as "virtual thunk to".
            path.clear();
            part.setLength(0);
            at++;
        } else {
            part.append(c == ')' ? "" : Character.toString(c));
            at++;
        }
    }

    private void endPart() {
        if (!part.isEmpty()) {
            // clang calls a lambda's class $_0.
            path.add(part.toString().replaceFirst("^\\$_(\\d+)$", "{lambda#$1}"));
            part.setLength(0);
        }
    }

    /// Moves past the bracket at the cursor and its partner. Inside other brackets, < and > may be comparisons.
    private void skipBrackets() {
        StringBuilder open = new StringBuilder().append(text.charAt(at++));
        while (!open.isEmpty() && at < text.length()) {
            if (text.charAt(at) == 'o' && !take(OPERATOR).isEmpty()) {
                continue;
            }
            char c = text.charAt(at++);
            char innermost = open.charAt(open.length() - 1);
            if ("([{".indexOf(c) >= 0 || (c == '<' && innermost == '<')) {
                open.append(c);
            } else if (")]}>".indexOf(c) == "([{<".indexOf(innermost)) {
                open.setLength(open.length() - 1);
            }
        }
    }

    /// Moves past a match at the cursor and returns it, or returns an empty string.
    private String take(Pattern pattern) {
        Matcher matcher = pattern.matcher(text).region(at, text.length()).useTransparentBounds(true);
        if (!matcher.lookingAt()) {
            return "";
        }
        at = matcher.end();
        return matcher.group();
    }
}
