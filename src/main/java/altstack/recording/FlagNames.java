package altstack.recording;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SequencedMap;

/// Spells a word of flags as names, keeping any bits that have none as a number.
public final class FlagNames {
    private final SequencedMap<String, Integer> bits = new LinkedHashMap<>();

    FlagNames with(String name, int bit) {
        bits.put(name, bit);
        return this;
    }

    /// Every flag that has a name, with its value.
    public SequencedMap<String, Integer> known() {
        return Collections.unmodifiableSequencedMap(bits);
    }

    List<String> spell(int word) {
        List<String> names = new ArrayList<>();
        int rest = word;
        for (Map.Entry<String, Integer> flag : bits.entrySet()) {
            if ((word & flag.getValue()) != 0) {
                names.add(flag.getKey());
                rest &= ~flag.getValue();
            }
        }
        if (rest != 0) {
            names.add(Numbers.hex(Integer.toUnsignedLong(rest)));
        }
        return names;
    }

    String join(int word) {
        return word == 0 ? "0" : String.join("|", spell(word));
    }

    int read(List<String> names) {
        int word = 0;
        for (String name : names) {
            Integer bit = bits.get(name);
            word |= bit != null ? bit : (int) Numbers.parseHex(name);
        }
        return word;
    }
}
