package altstack.analysis;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/// What a kernel did about one clause of POSIX. This is the JSON of `conform --json`.
///
/// @param observed what the kernel did
/// @param lesson the id of the lesson that shows it
public record Verdict(Clause clause, Kind verdict, String observed, String posix, String lesson) {
    public enum Kind {
        /// The standard requires something, and the kernel did it.
        HOLDS,
        /// The standard requires something, and the kernel was seen to do otherwise.
        DIFFERS,
        /// The standard leaves the behaviour to the system, or calls it undefined.
        UNSPECIFIED,
        /// The clause is an example or a cross-reference, so there is nothing to conform to.
        INFORMATIVE,
        /// The lesson's run ended before it tried the clause, so nothing is known.
        INCOMPLETE;

        @JsonValue
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /// Counts the verdicts of each kind, in a sentence or two.
    public static String summary(List<Verdict> verdicts) {
        Function<Kind, Long> count =
                kind -> verdicts.stream().filter(each -> each.verdict == kind).count();
        long incomplete = count.apply(Kind.INCOMPLETE);
        return "Requirements that hold: %s. That differ: %s. Left to the system: %s. Not requirements: %s."
                        .formatted(
                                count.apply(Kind.HOLDS),
                                count.apply(Kind.DIFFERS),
                                count.apply(Kind.UNSPECIFIED),
                                count.apply(Kind.INFORMATIVE))
                + (incomplete == 0 ? "" : " Not judged, because a run was incomplete: " + incomplete + ".");
    }
}
