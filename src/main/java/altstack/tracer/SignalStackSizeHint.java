package altstack.tracer;

import static java.util.stream.Collectors.toSet;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/// Explains the compile errors of a program that uses `SIGSTKSZ` or `MINSIGSTKSZ` as a constant.
///
/// gcc words these errors in many ways, and often does not name the macro. So the cause is tested instead of guessed:
/// the program is compiled again with the macros as constants, and an error that then disappears was due to them.
final class SignalStackSizeHint {
    static final String TEXT = "hint: since glibc 2.34, SIGSTKSZ and MINSIGSTKSZ are not constants when _GNU_SOURCE is"
            + " defined. They call sysconf(), because the size of a signal frame depends on the CPU. Allocate the stack"
            + " at run time, as in malloc(SIGSTKSZ), or use a generous fixed size such as 65536.";

    private static final Pattern ERROR = Pattern.compile(":\\d+(:\\d+)?: error: ");

    private SignalStackSizeHint() {}

    /// The compiler's options that make both macros constants. glibc defines them as numbers and then redefines them
    /// in `bits/sigstksz.h`, so an empty header of that name is put first on the include path.
    static List<String> constantSizeOptions(Path folder) throws IOException {
        Path include = folder.resolve("constant-sizes");
        Files.createFile(Files.createDirectories(include.resolve("bits")).resolve("sigstksz.h"));
        return List.of("-I", folder.relativize(include).toString(), "-c");
    }

    /// The first error in a log that the log of the compilation with constants does not have.
    static Optional<String> firstCuredError(String log, String logWithConstants) {
        Set<String> remaining = logWithConstants.lines().collect(toSet());
        return log.lines()
                .filter(ERROR.asPredicate())
                .filter(error -> !remaining.contains(error))
                .findFirst();
    }
}
