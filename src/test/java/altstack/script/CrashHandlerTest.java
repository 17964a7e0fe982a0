package altstack.script;

import static org.assertj.core.api.Assertions.assertThat;

import altstack.recording.Signal;
import altstack.support.Shell;
import altstack.support.Traced;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/// The gallery's crash handler, which students copy. It runs without AltStack here, and a C program
/// of its own watches how it dies.
class CrashHandlerTest {
    private static final Path GALLERY = Path.of("native-demo/gallery");

    @TempDir
    static Path folder;

    private static Path crashes;

    @BeforeAll
    static void build() {
        crashes = Traced.build(
                folder, "gcc", "-pthread", "-Wl,-z,now", "-I", GALLERY, "src/test/resources/programs/crashes.c");
    }

    private static Shell.Result runWithoutCoreFile(Object... command) {
        return Shell.run(Stream.concat(Stream.of("bash", "-c", "ulimit -c 0; exec \"$@\"", "-"), Stream.of(command))
                .toArray());
    }

    /// Crashes in that way, and checks that the process died of the very signal that began the crash.
    private static Shell.Result crash(String way, String signal) {
        Shell.Result run = runWithoutCoreFile(crashes, way);
        Map<String, Long> seen = run.values();
        assertThat(seen)
                .containsEntry("killed_by", (long) Signal.of(signal).number())
                .containsEntry("last_code", seen.get("first_code"))
                .containsEntry("last_address", seen.get("first_address"));
        return run;
    }

    private static String reportOf(String signal) {
        return "fatal: signal " + Signal.of(signal).number();
    }

    @ParameterizedTest
    @CsvSource({"pointer, SIGSEGV", "overflow, SIGSEGV", "empty-file, SIGBUS"})
    void aFaultIsReportedWithItsAddress(String way, String signal) {
        Shell.Result run = crash(way, signal);
        assertThat(run.err())
                .isEqualTo(reportOf(signal) + " at address 0x"
                        + Long.toHexString(run.values().get("first_address")) + "\n");
    }

    @ParameterizedTest
    @CsvSource({"kill, SIGSEGV", "raise, SIGFPE", "sigqueue, SIGILL", "sigsuspend, SIGSEGV"})
    void aSentSignalIsReportedWithItsSender(String way, String signal) {
        Shell.Result run = crash(way, signal);
        assertThat(run.err())
                .isEqualTo(reportOf(signal) + " sent by process " + run.values().get("child") + "\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"wild-pointer", "failed-delivery"})
    void aSignalWithNeitherAddressNorSenderIsReportedWithNeither(String way) {
        assertThat(crash(way, "SIGSEGV").err()).isEqualTo(reportOf("SIGSEGV") + "\n");
    }

    @Test
    void threadsThatFaultAtOnceAlwaysLeaveOneWholeReport() {
        assertThat(runWithoutCoreFile(crashes, "race", 200).values()).containsEntry("reported", 200L);
    }

    @ParameterizedTest
    @ValueSource(strings = {"-std=c11", "-std=gnu11", "-std=c17 -pedantic", "-O2 -D_GNU_SOURCE"})
    void itBuildsWithoutAWarningAndReportsItsOverflow(String options, @TempDir Path output) {
        Stream<Object> gcc =
                Stream.of("gcc", "-Wall", "-Wextra", "-Werror", "-pthread", GALLERY.resolve(Gallery.MODEL));
        Shell.Result run = runWithoutCoreFile(Traced.build(
                output, Stream.concat(gcc, Stream.of(options.split(" "))).toArray()));
        assertThat(run.err()).startsWith("fatal: signal 11 at address 0x");
        assertThat(run.status()).isEqualTo(128 + Signal.SEGV.number());
    }
}
