package altstack.tracer;

import static org.assertj.core.api.Assertions.assertThat;

import altstack.analysis.Finding;
import altstack.analysis.Finding.Severity;
import altstack.analysis.rules.FindingId;
import altstack.recording.Event.Overflowed;
import altstack.recording.Event.Undelivered;
import altstack.recording.Numbers;
import altstack.script.Gallery;
import altstack.support.Decisions;
import altstack.support.Real;
import altstack.support.Shell;
import altstack.support.Traced;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class GalleryTest {
    static List<String> findings() {
        return Gallery.findings();
    }

    private static Traced trace(String file) {
        Traced traced = Traced.of("native-demo/gallery/" + file).showable();
        assertThat(Decisions.explained(traced.replay())).isNotEmpty();
        return traced;
    }

    @Test
    void everyFindingOfTheInterfaceIsThere() {
        assertThat(findings())
                .hasSize(19)
                .containsExactlyInAnyOrderElementsOf(
                        Stream.of(FindingId.values()).map(FindingId::id).toList());
    }

    @ParameterizedTest
    @MethodSource("findings")
    void theBrokenProgramGetsItsFindingAndItsTwinGetsNoErrorOrWarning(String id) {
        Traced broken = trace(Gallery.broken(id));
        Traced mended = trace(Gallery.mended(id));

        assertThat(broken.report().findings())
                .filteredOn(finding -> finding.id().equals(id))
                .isNotEmpty()
                .allSatisfy(finding -> assertThat(finding.fix()).isNotBlank());
        assertThat(mended.findings(Severity.ERROR, Severity.WARNING)).isEmpty();
        assertThat(mended.report().findings()).noneMatch(finding -> finding.id().equals(id));
        assertThat(mended.status()).isZero();
    }

    @Test
    void everyFileCompilesWithoutAWarning() throws IOException {
        try (Stream<Path> files = Files.list(Path.of("native-demo/gallery"))) {
            Stream<Object> gcc = Stream.of("gcc", "-Wall", "-Wextra", "-Werror", "-fsyntax-only");
            Shell.Result result = Shell.run(
                    Stream.concat(gcc, files.filter(file -> file.toString().endsWith(".c")))
                            .toArray());
            assertThat(result).isEqualTo(new Shell.Result(0, "", ""));
        }
    }

    @Test
    void theModelHandlerReportsAnOverflowAndHasNoFindingAtAll() {
        Traced model = trace(Gallery.MODEL);
        assertThat(model.output()).startsWith("fatal: signal 11 at address 0x");
        assertThat(model.report().findings()).isEmpty();
        assertThat(model.status()).isEqualTo(128 + 11);
        assertThat(model.events(Overflowed.class)).isNotEmpty().allSatisfy(overflow -> {
            assertThat(overflow.frame().function()).isEqualTo("descend");
            assertThat(overflow.frame().count()).isGreaterThan(1000);
        });
    }

    @Test
    void anOverrunThatNeverFaultsComesWithItsNumbersAndARecommendedSizeCuresIt(@TempDir Path folder)
            throws IOException {
        Traced run = trace("overrun.c");
        long peak = run.report().deliveries().getFirst().peakBytes();
        assertThat(run.status()).isZero();
        assertThat(peak).isGreaterThan(Real.witness(8192).get("frame_bytes") + 12 * 1024);
        assertThat(run.findings(Severity.ERROR).getFirst().message())
                .startsWith("on_alarm() needed " + Numbers.bytes(peak) + " and the stack has 8,192.");

        String cured = Gallery.text("overrun.c")
                .replace(
                        "8 * 1024",
                        Long.toString(run.report().stacks().getFirst().recommendedBytes()));
        assertThat(Traced.of(Files.writeString(folder.resolve("cured.c"), cured))
                        .findings(Severity.ERROR))
                .isEmpty();
    }

    @Test
    void aDroppedFlagIsTracedToItsLine() {
        int line = 1
                + Gallery.text("missing-sa-onstack.c")
                        .lines()
                        .map(String::strip)
                        .toList()
                        .indexOf("signal(SIGSEGV, previous);");
        Traced run = trace("missing-sa-onstack.c");
        assertThat(run.findings(Severity.ERROR))
                .singleElement()
                .extracting(Finding::message)
                .asString()
                .contains("probe_memory() at missing-sa-onstack.c:" + line);
        assertThat(run.events(Undelivered.class)).hasSize(1);
    }

    @Test
    void aFrameOnADeadFunctionsMemoryIsAnError() {
        assertThat(trace("bad-memory.c").findings(Severity.ERROR))
                .singleElement()
                .extracting(Finding::message)
                .asString()
                .contains("set_up(), which has returned");
    }
}
