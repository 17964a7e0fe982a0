package altstack.script;

import altstack.recording.InputException;
import altstack.recording.Machine;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/// A number of bytes, which may depend on the machine.
///
/// @param constant the machine's constant that `bytes` is added to, as in `SIGSTKSZ+512`, or null
public record Size(@Nullable Constant constant, long bytes) {
    private static final Pattern TERM =
            Pattern.compile("0X(\\p{XDigit}+)|(\\d+|\\d{1,3}(?:[,_]\\d{3})+)(?:([KMG])(?:I?B)?|B|BYTES)?");
    private static final long LARGEST = 1L << 62;

    public enum Constant {
        MINSIGSTKSZ,
        SIGSTKSZ,
        _SC_MINSIGSTKSZ,
        _SC_SIGSTKSZ
    }

    public static Size of(long bytes) {
        return new Size(null, bytes);
    }

    static Size parse(String word) throws InputException {
        String[] terms = word.split("(?<=.)(?=[+-])", 2);
        Constant constant = Arrays.stream(Constant.values())
                .filter(known -> known.name().equals(terms[0]))
                .findFirst()
                .orElse(null);
        long bytes = constant == null ? number(terms[0], word) : 0;
        if (terms.length == 2) {
            bytes += (terms[1].startsWith("-") ? -1 : 1) * number(terms[1].substring(1), word);
        }
        if (constant == null && bytes < 0) {
            throw new InputException(Words.quoted(word) + " is less than zero.");
        }
        return new Size(constant, bytes);
    }

    private static long number(String term, String word) throws InputException {
        Matcher parts = TERM.matcher(term);
        if (!parts.matches()) {
            throw Words.unknown(
                    word,
                    "a size",
                    word.contains("*") ? List.of() : names(),
                    "Write it like 4096, 0x1000, 64K, 1M or SIGSTKSZ+512.");
        }
        BigInteger value = parts.group(1) != null
                ? new BigInteger(parts.group(1), 16)
                : new BigInteger(parts.group(2).replaceAll("[,_]", ""));
        if (parts.group(3) != null) {
            value = value.shiftLeft(10 * ("KMG".indexOf(parts.group(3)) + 1));
        }
        if (value.compareTo(BigInteger.valueOf(LARGEST)) >= 0) {
            throw new InputException(Words.quoted(word) + " is more bytes than any machine can address.");
        }
        return value.longValue();
    }

    static List<String> names() {
        return Arrays.stream(Constant.values()).map(Constant::name).toList();
    }

    /// The number of bytes on that machine. It is negative if more is subtracted than the constant has.
    public long on(Machine machine) {
        return bytes
                + switch (constant) {
                    case null -> 0;
                    case MINSIGSTKSZ -> machine.minsigstksz();
                    case SIGSTKSZ -> machine.sigstksz();
                    case _SC_MINSIGSTKSZ -> machine.scMinsigstksz();
                    case _SC_SIGSTKSZ -> machine.scSigstksz();
                };
    }

    @Override
    public String toString() {
        if (constant == null) {
            return brief(bytes);
        }
        return constant + (bytes == 0 ? "" : (bytes < 0 ? "-" : "+") + brief(Math.abs(bytes)));
    }

    private static String brief(long bytes) {
        if (bytes != 0 && bytes % (1 << 20) == 0) {
            return (bytes >> 20) + "M";
        }
        return bytes != 0 && bytes % (1 << 10) == 0 ? (bytes >> 10) + "K" : Long.toString(bytes);
    }
}
