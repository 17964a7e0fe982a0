package altstack.linux;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;

/// Another process's memory.
@FunctionalInterface
public interface Memory {
    /// A copy in native byte order, which is shorter than `length` if the rest cannot be read.
    ByteBuffer read(long address, int length);

    default String string(long address) {
        ByteBuffer bytes = read(address, 512);
        int length = 0;
        while (length < bytes.limit() && bytes.get(length) != 0) {
            length++;
        }
        return UTF_8.decode(bytes.limit(length)).toString();
    }

    /// The word at an address, or 0 if it cannot be read.
    default long word(long address) {
        ByteBuffer bytes = read(address, Long.BYTES);
        return bytes.limit() < Long.BYTES ? 0 : bytes.getLong(0);
    }

    default boolean isReadable(long address) {
        return read(address, 1).hasRemaining();
    }
}
