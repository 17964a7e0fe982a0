package altstack.recording;

import com.fasterxml.jackson.annotation.JsonProperty;
import org.jspecify.annotations.Nullable;

/// What the process does with a signal: C's `struct sigaction`.
///
/// @param handler the function's name, or [#DEFAULT] or [#IGNORE]
/// @param owner whose code the handler is, unless it is the user's own
public record Action(
        @JsonProperty("signal") Signal signal,
        @JsonProperty("handler") String handler,
        @JsonProperty("flags") ActionFlags flags,
        @JsonProperty("mask") SignalSet mask,
        @JsonProperty("owner") @Nullable Owner owner) {
    public static final String DEFAULT = "SIG_DFL";
    public static final String IGNORE = "SIG_IGN";

    public Action(Signal signal, String handler, ActionFlags flags, SignalSet mask) {
        this(signal, handler, flags, mask, null);
    }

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
