package altstack.recording;

import com.fasterxml.jackson.annotation.JsonProperty;

/// What the process does with a signal: C's `struct sigaction`.
///
/// @param handler the function's name, or [#DEFAULT] or [#IGNORE]
public record Action(
        @JsonProperty("signal") Signal signal,
        @JsonProperty("handler") String handler,
        @JsonProperty("flags") ActionFlags flags,
        @JsonProperty("mask") SignalSet mask) {
    public static final String DEFAULT = "SIG_DFL";
    public static final String IGNORE = "SIG_IGN";

    public static Action byDefault(Signal signal) {
        return new Action(signal, DEFAULT, ActionFlags.NONE, SignalSet.NONE);
    }

    public boolean catches() {
        return !handler.equals(DEFAULT) && !ignores();
    }

    public boolean ignores() {
        return handler.equals(IGNORE);
    }

    public boolean wantsAlternateStack() {
        return catches() && flags.has(ActionFlags.ONSTACK);
    }
}
