package altstack.linux;

import java.nio.ByteBuffer;

/// A thread that can be made to call C functions, wherever it happens to be standing.
public interface Caller {
    Result call(Libc function, long... args);

    /// Copies a struct to where that thread can read and write it, and returns its address there.
    /// The copy lasts until a few more structs have been passed.
    long pass(ByteBuffer struct);

    /// The present contents of a struct that was passed.
    ByteBuffer passed(long address);
}
