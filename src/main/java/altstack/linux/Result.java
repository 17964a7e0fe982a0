package altstack.linux;

import altstack.recording.Errno;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/// What a C function returned, and `errno` right after it.
public record Result(long value, int errno) {

    /// The name of the error, for a function that returns an `int` and fails with -1.
    public @Nullable String error() {
        return (int) value == -1 ? Errno.nameOf(errno) : null;
    }

    /// The value of a call that cannot fail unless the machine is in trouble.
    public long orThrow(Libc function) {
        if (error() != null) {
            throw new IllegalStateException(function.name().toLowerCase(Locale.ROOT) + " failed with " + error());
        }
        return value;
    }
}
