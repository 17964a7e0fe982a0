package altstack.recording;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.ArrayList;
import java.util.List;

/// The kernel's signal set: signal n is bit n - 1.
public record SignalSet(long bits) {
    public static final SignalSet NONE = new SignalSet(0);

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public static SignalSet of(List<Signal> signals) {
        SignalSet set = NONE;
        for (Signal signal : signals) {
            set = set.with(signal);
        }
        return set;
    }

    @JsonValue
    public List<Signal> signals() {
        List<Signal> signals = new ArrayList<>();
        for (long rest = bits; rest != 0; rest &= rest - 1) {
            signals.add(new Signal(Long.numberOfTrailingZeros(rest) + 1));
        }
        return signals;
    }

    public boolean has(Signal signal) {
        return (bits & bit(signal)) != 0;
    }

    public boolean isEmpty() {
        return bits == 0;
    }

    public SignalSet with(Signal signal) {
        return new SignalSet(bits | bit(signal));
    }

    public SignalSet with(SignalSet other) {
        return new SignalSet(bits | other.bits);
    }

    public SignalSet without(SignalSet other) {
        return new SignalSet(bits & ~other.bits);
    }

    public String names(String separator) {
        return signals().stream().map(Signal::name).collect(joining(separator));
    }

    private static long bit(Signal signal) {
        return 1L << (signal.number() - 1);
    }

    @Override
    public String toString() {
        return "{" + names(", ") + "}";
    }
}
