package altstack.analysis;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/// How a kernel stands to one clause. This is the JSON of `conform --json`.
///
/// @param observed what the kernel did
/// @param lesson the id of the lesson that shows it
public record Verdict(Clause clause, Kind verdict, String observed, String posix, String lesson) {
    public enum Kind {
        HOLDS,
        DIFFERS,
        /// The standard promises nothing.
        UNSPECIFIED;

        @JsonValue
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public static String summary(List<Verdict> verdicts) {
        Function<Kind, Long> count =
                kind -> verdicts.stream().filter(each -> each.verdict == kind).count();
        return "Clauses that hold: %s. That differ: %s. Left unspecified: %s."
                .formatted(count.apply(Kind.HOLDS), count.apply(Kind.DIFFERS), count.apply(Kind.UNSPECIFIED));
    }
}
