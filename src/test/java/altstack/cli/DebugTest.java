package altstack.cli;

import static org.assertj.core.api.Assertions.assertThat;

import altstack.support.Cli;
import altstack.support.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DebugTest {
    private static final String STACK_FRAME = "\tat altstack.";

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"--debug run missing.lab", "run --debug missing.lab", "run missing.lab --debug"})
    void debugPrintsALogWithStackTracesOnStandardError(String arguments) {
        Shell.Result result = Cli.run((Object[]) arguments.split(" "));
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.out()).isEmpty();
        assertThat(result.err()).contains(" DEBUG ", "Java " + Runtime.version(), STACK_FRAME, "altstack: missing.lab");
    }

    @Test
    void debugAfterTheTracedProgramBelongsToThatProgram() {
        Shell.Result result = Cli.run("trace", "sh", "-c", "test \"$0\" = --debug", "--debug");
        assertThat(result.status()).isZero();
        assertThat(result.err()).doesNotContain(" DEBUG ");
    }

    @Test
    void anInternalErrorNamesAFileThatHoldsItsStackTrace() throws IOException {
        Shell.Result result = runWithADamagedInstallation(folder.resolve("state"));
        assertThat(result.status()).isEqualTo(3);
        try (Stream<Path> files = Files.list(folder.resolve("state/altstack/errors"))) {
            Path file = files.findFirst().orElseThrow();
            assertThat(result.err())
                    .hasLineCount(1)
                    .contains("something went wrong inside AltStack")
                    .endsWith(" " + file + "\n");
            assertThat(file).content().contains("Java " + Runtime.version(), STACK_FRAME);
        }
    }

    @Test
    void anInternalErrorIsStillShownIfItsFileCannotBeWritten() throws IOException {
        Shell.Result result = runWithADamagedInstallation(Files.createFile(folder.resolve("not a folder")));
        assertThat(result.err()).hasLineCount(1).contains("something went wrong inside AltStack", "--debug");
    }

    /// Puts a broken class file ahead of a class that `lessons` needs.
    private Shell.Result runWithADamagedInstallation(Path stateHome) throws IOException {
        Files.writeString(
                Files.createDirectories(folder.resolve("altstack/script")).resolve("Course.class"), "damaged");
        ProcessBuilder builder = Cli.process("lessons");
        int classPath = builder.command().indexOf("-cp") + 1;
        builder.command().set(classPath, folder + ":" + builder.command().get(classPath));
        builder.environment().put("XDG_STATE_HOME", stateHome.toString());
        return Shell.run(builder, "");
    }
}
