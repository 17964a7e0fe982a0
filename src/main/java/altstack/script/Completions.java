package altstack.script;

import altstack.recording.ActionFlags;
import altstack.recording.Signal;
import altstack.recording.StackFlags;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// Suggests how to finish a command that is being typed.
public final class Completions {
    private static final List<String> SIZES = Stream.concat(Stream.of("64K", "16K", "4K", "512"), Size.names().stream())
            .toList();
    private static final List<String> SIGNALS = Stream.concat(
                    Stream.of(Signal.USR1, Signal.USR2, Signal.SEGV), Signal.usable().stream())
            .map(Signal::name)
            .filter(name -> !name.contains("+"))
            .distinct()
            .toList();

    private Completions() {}

    /// Returns whole lines, each of which is `typed` with its last word finished.
    ///
    /// @param regions the names of the regions that exist
    /// @param threads the names of the threads that exist
    public static List<String> of(String typed, List<String> regions, List<String> threads) {
        int start = Math.max(
                        typed.lastIndexOf(' '),
                        Math.max(typed.lastIndexOf('|'), Math.max(typed.lastIndexOf('='), typed.lastIndexOf(','))))
                + 1;
        String before = typed.substring(0, start);
        String partial = typed.substring(start).toUpperCase(Locale.ROOT);
        List<String> words = Arrays.stream(before.toLowerCase(Locale.ROOT).split(" "))
                .filter(word -> !word.isEmpty())
                .toList();
        return candidates(words, before.endsWith(" "), regions, threads).stream()
                .filter(word -> Stream.of(partial, "SIG" + partial).anyMatch(word.toUpperCase(Locale.ROOT)::startsWith)
                        && (SIGNALS.contains(word)
                                || word.toUpperCase(Locale.ROOT).startsWith(partial)))
                .filter(word -> !words.contains(word.toLowerCase(Locale.ROOT)))
                .map(word -> before + word)
                .toList();
    }

    private static List<String> candidates(
            List<String> words, boolean newWord, List<String> regions, List<String> threads) {
        if (words.isEmpty()) {
            return CommandParser.KEYWORDS;
        }
        String last = words.getLast();
        if (!newWord && last.contains("=")) {
            return switch (last.substring(0, last.indexOf('='))) {
                case "size" -> SIZES;
                case "mask" -> SIGNALS;
                case "flags" -> stackFlags();
                default -> List.of();
            };
        }
        boolean first = words.size() == 1;
        return switch (words.getFirst()) {
            case "alloc" ->
                first
                        ? List.of(freshName(regions))
                        : words.size() == 2 ? SIZES : words.size() == 3 ? List.of("unguarded", "malloc") : List.of();
            case "free" -> first ? regions : List.of();
            case "sigaltstack" -> first ? join(regions, "disable", "restore") : List.of("size=", "flags=");
            case "sigaction" ->
                first ? SIGNALS : join(ActionFlags.NAMES.known().keySet(), "mask=", "default", "ignore");
            case "block", "unblock" -> SIGNALS;
            case "raise", "timer" -> first ? SIGNALS : List.of();
            case "send" -> first ? SIGNALS : words.size() == 2 ? List.of("value=") : List.of();
            case "call" -> first ? SIZES : List.of();
            case "thread" -> first ? threads : List.of("virtual");
            case "expect", "choice" -> claim(last, regions);
            default -> List.of();
        };
    }

    private static List<String> claim(String last, List<String> regions) {
        return switch (last) {
            case "expect", "choice", "and", "or" -> Claim.keywords();
            case "errno", "stack", "neighbour", "frames", "thread" ->
                Claim.values(Claim.Subject.valueOf(last.toUpperCase(Locale.ROOT)));
            case "flags" -> join(stackFlags(), "0");
            case "killed", "handler", "pending", "blocked" -> join(SIGNALS, Claim.NONE);
            case "registered", "old" -> join(regions, Claim.NONE);
            default -> List.of();
        };
    }

    /// The first of A, B, C… that is not taken.
    public static String freshName(List<String> regions) {
        return IntStream.iterate(0, n -> n + 1)
                .mapToObj(n -> n < 26 ? Character.toString('A' + n) : "R" + n)
                .filter(name -> !regions.contains(name))
                .findFirst()
                .orElseThrow();
    }

    private static List<String> stackFlags() {
        return List.copyOf(StackFlags.NAMES.known().keySet());
    }

    private static List<String> join(Collection<String> words, String... more) {
        return Stream.concat(words.stream(), Stream.of(more)).toList();
    }
}
