package altstack.recording;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.List;

/// `struct sigaction.sa_flags`, without the `SA_RESTORER` that the C library adds to every action.
public record ActionFlags(int bits) {
    public static final ActionFlags NONE = new ActionFlags(0);
    public static final ActionFlags SIGINFO = new ActionFlags(4);
    public static final ActionFlags ONSTACK = new ActionFlags(0x0800_0000);
    public static final ActionFlags RESTART = new ActionFlags(0x1000_0000);
    public static final ActionFlags NODEFER = new ActionFlags(0x4000_0000);
    public static final ActionFlags RESETHAND = new ActionFlags(0x8000_0000);
    public static final FlagNames NAMES = new FlagNames()
            .with("SA_ONSTACK", ONSTACK.bits)
            .with("SA_SIGINFO", SIGINFO.bits)
            .with("SA_NODEFER", NODEFER.bits)
            .with("SA_RESETHAND", RESETHAND.bits)
            .with("SA_RESTART", RESTART.bits)
            .with("SA_NOCLDSTOP", 1)
            .with("SA_NOCLDWAIT", 2);

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    static ActionFlags of(List<String> names) {
        return new ActionFlags(NAMES.read(names));
    }

    @JsonValue
    public List<String> names() {
        return NAMES.spell(bits);
    }

    public boolean has(ActionFlags flag) {
        return (bits & flag.bits) != 0;
    }

    @Override
    public String toString() {
        return NAMES.join(bits);
    }
}
