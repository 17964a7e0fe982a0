package altstack.recording;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/// A copy of some memory.
public final class Bytes {
    public static final Bytes NONE = new Bytes(new byte[0]);

    private final byte[] content;

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public Bytes(byte[] content) {
        this.content = content.clone();
    }

    @JsonValue
    public byte[] toArray() {
        return content.clone();
    }

    public int size() {
        return content.length;
    }

    public int get(int index) {
        return Byte.toUnsignedInt(content[index]);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Bytes bytes && Arrays.equals(content, bytes.content);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(content);
    }

    @Override
    public String toString() {
        return Numbers.bytes(content.length);
    }
}
