package altstack.recording;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import altstack.analysis.Study;
import altstack.support.Cli;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// The files in `src/test/resources/formats` were saved by releases, and must never be changed.
class FormatsTest {
    private static final Path FORMATS = Path.of("src/test/resources/formats");

    @ParameterizedTest
    @ValueSource(strings = {"1-lab.altstack", "1-trace.altstack", "1-flood.altstack"})
    void aRecordingOpensWholeWithEveryFieldThatItHas(String name, @TempDir Path folder) throws Exception {
        RecordingFile.Contents contents = RecordingFile.read(FORMATS.resolve(name));
        RecordingFile.write(contents.recording(), folder.resolve(name));

        assertThat(contents.damage()).isNull();
        assertThat(folder.resolve(name)).hasSameTextualContentAs(FORMATS.resolve(name), UTF_8);
        assertThat(Study.of(contents.recording()).report().deliveries()).isNotEmpty();
    }

    @Test
    void betweenThemTheyHoldEveryKindOfEvent() throws InputException {
        Set<Class<?>> held = new HashSet<>();
        for (String name : List.of("1-lab.altstack", "1-trace.altstack")) {
            RecordingFile.read(FORMATS.resolve(name))
                    .recording()
                    .entries()
                    .forEach(entry -> held.add(entry.event().getClass()));
        }
        assertThat(held)
                .containsAll(Stream.of(Event.class.getClasses())
                        .filter(type -> type.isRecord() && Event.class.isAssignableFrom(type))
                        .toList());
    }

    @Test
    void aScriptWithEveryCommandStillRuns() {
        assertThat(Cli.run("run", FORMATS.resolve("1.lab")).status()).isZero();
    }
}
