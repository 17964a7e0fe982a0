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
}
