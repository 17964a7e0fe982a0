package altstack.tracer.symbols;

import org.jspecify.annotations.Nullable;

/// What is known about an address in code.
///
/// @param name the function's, or else `module+0x1234`
/// @param module the file that the code was loaded from, or nothing
/// @param source `crash.c:12`, for the program's own code
/// @param line the same line within the recording's text, or 0 if the file cannot be read
public record Site(
        String name, boolean named, String module, @Nullable String source, int line) {

    /// The C library and the loader only ever act for someone else.
    public boolean isRuntime() {
        return module.startsWith("libc.so") || module.startsWith("libpthread") || isLoader();
    }

    public boolean isLoader() {
        return module.startsWith("ld-linux");
    }
}
