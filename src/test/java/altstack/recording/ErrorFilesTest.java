package altstack.recording;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ErrorFilesTest {
    @TempDir
    Path folder;

    @Test
    void onlyTheNewestFilesAreKeptAndOtherFilesAreLeftAlone() throws IOException {
        Path notes = Files.setLastModifiedTime(Files.createFile(folder.resolve("notes.txt")), FileTime.fromMillis(0));
        List<Path> saved = new ArrayList<>();
        for (int i = 1; i <= ErrorFiles.MAX_FILES + 3; i++) {
            Path file = ErrorFiles.save(folder, new IllegalStateException("number " + i));
            saved.add(Files.setLastModifiedTime(file, FileTime.fromMillis(i * 1000L)));
        }
        assertThat(saved.subList(0, 3)).allSatisfy(file -> assertThat(file).doesNotExist());
        assertThat(saved.subList(3, saved.size()))
                .allSatisfy(file -> assertThat(file).exists());
        assertThat(notes).exists();
    }

    @Test
    void anErrorThatRepeatsHasOneFile() throws IOException {
        for (int i = 0; i < 3; i++) {
            ErrorFiles.save(folder, new IllegalStateException("in every frame"));
        }
        assertThat(folder.toFile().list()).hasSize(1);
    }
}
