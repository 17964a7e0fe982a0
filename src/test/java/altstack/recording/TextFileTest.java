package altstack.recording;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import altstack.linux.NativeParts;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextFileTest {
    private static final String TEXT = "title Größe “字”\nquery\n";

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void everyUnicodeEncodingReadsTheSameWithOrWithoutItsMark(String encoding) throws Exception {
        assertThat(TextFile.decode("f", TEXT.getBytes(encoding))).isEqualTo(TEXT);
        assertThat(TextFile.decode("f", ("\uFEFF" + TEXT.replace("\n", "\r\n")).getBytes(encoding)))
                .isEqualTo(TEXT);
    }

    @Test
    void aLegacyCodePageIsNamedWithItsLineAndNotGuessed() {
        assertThatThrownBy(() -> TextFile.decode("f.lab", "query\rsay Größe".getBytes(StandardCharsets.ISO_8859_1)))
                .hasMessageStartingWith("f.lab:2: byte 0xF6")
                .hasMessageContaining("save it as UTF-8");
    }

    @Test
    void aFileWithoutEndIsRefusedAtTheLimit() {
        assertThatThrownBy(() -> TextFile.read(Path.of("/dev/zero"))).hasMessageContaining("larger than 1 MiB");
    }

    @Test
    void aBinaryFileIsCalledThat() {
        assertThatThrownBy(() -> TextFile.read(NativeParts.file("frames"))).hasMessageContaining("not a text file");
    }
}
