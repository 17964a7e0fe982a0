package altstack.recording;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.List;

/// `stack_t.ss_flags`
public record StackFlags(int bits) {
    public static final StackFlags NONE = new StackFlags(0);
    public static final StackFlags ONSTACK = new StackFlags(1);
    public static final StackFlags DISABLE = new StackFlags(2);
    public static final StackFlags AUTODISARM = new StackFlags(1 << 31);
    public static final List<StackFlags> ALL = List.of(ONSTACK, DISABLE, AUTODISARM);
    public static final FlagNames NAMES = new FlagNames()
            .with("SS_ONSTACK", ONSTACK.bits)
            .with("SS_DISABLE", DISABLE.bits)
            .with("SS_AUTODISARM", AUTODISARM.bits);

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    static StackFlags of(List<String> names) {
        return new StackFlags(NAMES.read(names));
    }

    @JsonValue
    public List<String> names() {
        return NAMES.spell(bits);
    }

    public boolean has(StackFlags flag) {
        return (bits & flag.bits) != 0;
    }

    public StackFlags with(StackFlags flag) {
        return new StackFlags(bits | flag.bits);
    }

    public StackFlags without(StackFlags flag) {
        return new StackFlags(bits & ~flag.bits);
    }

    @Override
    public String toString() {
        return NAMES.join(bits);
    }
}
