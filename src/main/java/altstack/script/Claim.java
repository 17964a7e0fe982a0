package altstack.script;

import altstack.recording.Errno;
import altstack.recording.InputException;
import altstack.recording.SignalSet;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/// One checkable statement about a run, such as `errno EPERM`.
///
/// Each value has only one spelling. So to check a claim, the lab makes the true claim about the same
/// subject, and compares the two.
public record Claim(Subject subject, String value) {
    public static final String NONE = "none";
    public static final Claim OK = new Claim(Subject.ERRNO, NONE);
    public static final Claim ALIVE = new Claim(Subject.KILLED, NONE);
    public static final Claim READY = new Claim(Subject.THREAD, "ready");
    public static final Claim ASLEEP = new Claim(Subject.THREAD, "asleep");
    public static final Claim SPINNING = new Claim(Subject.THREAD, "spinning");
    public static final Claim DEADLOCKED = new Claim(Subject.THREAD, "deadlocked");

    /// What a claim is about. Its name, in lower case, is the keyword in a script.
    public enum Subject {
        ERRNO,
        FLAGS,
        STACK,
        KILLED,
        PENDING,
        BLOCKED,
        REGISTERED,
        OLD,
        HANDLER,
        DEPTH,
        NEIGHBOUR,
        FRAMES,
        THREAD,
        QUEUED,
        VALUE;

        String word() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public static Claim of(Subject subject, SignalSet signals) {
        return new Claim(subject, signals.isEmpty() ? NONE : signals.names(" "));
    }

    static List<String> keywords() {
        return Stream.concat(
                        Stream.of("ok", "alive"),
                        Arrays.stream(Subject.values()).map(Subject::word))
                .toList();
    }

    static Claim parse(Words words) throws InputException {
        String keyword = words.oneOf("something to expect", keywords());
        if (keyword.equals("ok") || keyword.equals("alive")) {
            return keyword.equals("ok") ? OK : ALIVE;
        }
        Subject subject = Subject.valueOf(keyword.toUpperCase(Locale.ROOT));
        return switch (subject) {
            case ERRNO, STACK, NEIGHBOUR, FRAMES, THREAD ->
                new Claim(subject, words.oneOf("a value of " + keyword, values(subject)));
            case FLAGS ->
                new Claim(
                        subject,
                        Words.stackFlags(words.next("flags, such as SS_ONSTACK or 0"))
                                .toString());
            case KILLED, HANDLER ->
                new Claim(subject, words.skip(NONE) ? NONE : words.signal().name());
            case PENDING, BLOCKED -> of(subject, words.skip(NONE) ? SignalSet.NONE : words.signals());
            case REGISTERED, OLD -> new Claim(subject, words.skip(NONE) ? NONE : words.region());
            case DEPTH -> new Claim(subject, Integer.toString(words.count("a number of handlers")));
            case QUEUED -> new Claim(subject, Integer.toString(words.count("a number of signals")));
            case VALUE ->
                new Claim(
                        subject,
                        words.skip(NONE) ? NONE : Integer.toString(Words.signalValue(words.next("a number or none"))));
        };
    }

    /// The values of a subject that has a fixed list of them.
    static List<String> values(Subject subject) {
        return switch (subject) {
            case ERRNO -> Arrays.stream(Errno.values()).map(Errno::name).toList();
            case STACK -> List.of("main", "alternate");
            case NEIGHBOUR -> List.of("damaged", "intact");
            case FRAMES -> List.of("overwritten", "intact");
            case THREAD ->
                Stream.of(READY, ASLEEP, SPINNING, DEADLOCKED).map(Claim::value).toList();
            default -> List.of();
        };
    }

    @Override
    public String toString() {
        if (equals(OK) || equals(ALIVE)) {
            return equals(OK) ? "ok" : "alive";
        }
        return subject.word() + " " + value;
    }
}
