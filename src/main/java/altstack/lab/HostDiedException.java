package altstack.lab;

import altstack.recording.Event.Ended;
import altstack.recording.Outcome;

/// The host died, stopped or hung before it replied. It no longer exists.
final class HostDiedException extends RuntimeException {
    private final transient Ended ending;

    HostDiedException(Outcome outcome, String lastWords) {
        super(lastWords.isEmpty() ? outcome.toString() : lastWords, null, false, false);
        ending = new Ended(outcome, lastWords);
    }

    Ended ending() {
        return ending;
    }
}
