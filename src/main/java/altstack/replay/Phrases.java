package altstack.replay;

import altstack.recording.Action;
import altstack.recording.Frame;
import altstack.recording.Signal;
import altstack.recording.SignalSet;
import java.util.List;

/// Parts of sentences that several captions use.
final class Phrases {
    private static final int MAX_LISTED_SIGNALS = 3;

    private Phrases() {}

    /// `on_usr1()`
    static String handler(Action action) {
        return Frame.callName(action.handler());
    }

    /// `SIGINT, SIGHUP and SIGTERM`, or `62 signals`
    static String signals(SignalSet set) {
        List<String> names = set.signals().stream().map(Signal::name).toList();
        if (names.size() > MAX_LISTED_SIGNALS) {
            return names.size() + " signals";
        }
        return names.size() < 2
                ? String.join("", names)
                : String.join(", ", names.subList(0, names.size() - 1)) + " and " + names.getLast();
    }

    static String capitalised(String words) {
        return words.isEmpty() ? words : Character.toUpperCase(words.charAt(0)) + words.substring(1);
    }

    /// What a signal with no handler does.
    static String defaultEffect(Signal signal) {
        return switch (signal.byDefault()) {
            case END -> "the process ends";
            case STOP -> "the process stops";
            case IGNORE -> signal.equals(Signal.CONT) ? "a stopped process goes on" : "nothing happens";
        };
    }
}
