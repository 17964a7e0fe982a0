package altstack.linux;

import static java.util.Objects.requireNonNull;

import java.lang.foreign.MemoryLayout;
import java.lang.foreign.StructLayout;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/// A C struct whose fields are reached by name.
///
/// Access goes through a `ByteBuffer`, which costs an interpreted JVM nothing to set up.
public final class Struct {
    private final StructLayout layout;
    private final Map<String, Integer> offsets = new LinkedHashMap<>();

    public Struct(String name, MemoryLayout... members) {
        layout = MemoryLayout.structLayout(members).withName(name);
        int offset = 0;
        for (MemoryLayout member : members) {
            if (member.name().isPresent()) {
                offsets.put(member.name().get(), offset);
            }
            offset += (int) member.byteSize();
        }
    }

    public StructLayout layout() {
        return layout;
    }

    public int size() {
        return (int) layout.byteSize();
    }

    public int offset(String field) {
        return requireNonNull(offsets.get(field), field);
    }

    public Map<String, Integer> offsets() {
        return Collections.unmodifiableMap(offsets);
    }

    /// A zeroed instance on the Java heap.
    public ByteBuffer create() {
        return ByteBuffer.allocate(size()).order(ByteOrder.nativeOrder());
    }

    /// The part of `struct` that starts at a field, for reading a struct within a struct.
    public ByteBuffer field(ByteBuffer struct, String field) {
        return from(struct, offset(field));
    }

    public static ByteBuffer from(ByteBuffer memory, int offset) {
        return memory.slice(offset, memory.capacity() - offset).order(ByteOrder.nativeOrder());
    }

    public long getLong(ByteBuffer struct, String field) {
        return struct.getLong(offset(field));
    }

    public int getInt(ByteBuffer struct, String field) {
        return struct.getInt(offset(field));
    }

    public void putLong(ByteBuffer struct, String field, long value) {
        struct.putLong(offset(field), value);
    }

    public void putInt(ByteBuffer struct, String field, int value) {
        struct.putInt(offset(field), value);
    }
}
