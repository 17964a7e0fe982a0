package altstack.preferences;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import altstack.recording.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// The paths and contents in these tests are those that the first release writes. They must go on loading.
class PreferencesTest {
    @TempDir
    Path home;

    private final List<InputException> failures = new ArrayList<>();

    private UserFolders folders() {
        return UserFolders.of(Map.of("HOME", home.toString()));
    }

    private Path write(String name, String text) throws IOException {
        Path file = home.resolve(name);
        Files.createDirectories(file.getParent());
        return Files.writeString(file, text);
    }

    @Test
    void foldersFollowTheXdgVariablesUnlessTheyAreRelative() {
        assertThat(UserFolders.of(Map.of("HOME", "/h", "XDG_CONFIG_HOME", "/my config", "XDG_STATE_HOME", "state")))
                .isEqualTo(new UserFolders(Path.of("/my config/altstack"), Path.of("/h/.local/state/altstack")));
    }

    @Test
    void releasedSettingsLoadAndAreSavedInTheSameForm() throws Exception {
        assertThat(Settings.load(folders())).isEqualTo(Settings.DEFAULTS);
        String released = "theme=contrast\nreduced-motion=true\nshow-keys=true\n";
        Path file = write(".config/altstack/settings.properties", released);

        Settings settings = Settings.load(folders());
        Files.delete(file);
        settings.save(folders());

        assertThat(settings).isEqualTo(new Settings("contrast", true, true, ""));
        assertThat(Files.readString(file)).isEqualTo(released);
    }

    @Test
    void damagedSettingsAreAnErrorThatNamesTheFile() throws IOException {
        for (String damaged : List.of("theme=\\uZZ", "theme=light\0\0\0")) {
            Path file = write(".config/altstack/settings.properties", damaged);
            assertThatThrownBy(() -> Settings.load(folders())).hasMessageStartingWith(file + ": this is not a");
        }
    }

    @Test
    void releasedProgressLoadsAndIsAddedTo() throws Exception {
        write(".local/state/altstack/finished/nesting", "");
        new Progress(folders()).markFinished("eperm");

        Progress later = new Progress(folders());
        assertThat(List.of("nesting", "eperm", "threads"))
                .map(later::isFinished)
                .containsExactly(true, true, false);
        assertThat(home.resolve(".local/state/altstack/finished/eperm")).isEmptyFile();
    }

    @Test
    void releasedDraftsOfAProcessThatHasGoneAreOrphans() throws IOException {
        // The id is that of a live process, but the start time is not, as when Linux has reused an id.
        String prefix =
                ".local/state/altstack/drafts/" + ProcessHandle.current().pid() + "-1700000000-";
        write(prefix + "1-script.lab", "query\n");
        write(prefix + "2-my file.c", "int x;\n");
        write(prefix + "clicked-3.lab", "raise SIGUSR1\n");

        try (Drafts drafts = new Drafts(folders(), failures::add)) {
            assertThat(drafts.available())
                    .extracting(Drafts.Draft::title, Drafts.Draft::text, Drafts.Draft::orphan)
                    .containsExactlyInAnyOrder(
                            tuple("script.lab", "query\n", true),
                            tuple("my file.c", "int x;\n", true),
                            tuple("clicked-3.lab", "raise SIGUSR1\n", true));
        }
    }

    @Test
    void aDraftLastsUntilItsTextHasBeenSaved() {
        try (Drafts drafts = new Drafts(folders(), failures::add)) {
            drafts.keep("1-script.lab", "query\n");
            assertThat(drafts.available())
                    .extracting(Drafts.Draft::name, Drafts.Draft::orphan)
                    .containsExactly(tuple("1-script.lab", false));

            drafts.forgetCopiesOf("query");
            assertThat(drafts.available()).isEmpty();
        }
        assertThat(failures).isEmpty();
    }

    @Test
    void aFolderThatCannotBeWrittenIsReportedOnce() throws IOException {
        write(".local/state/altstack", "a file where the folder should be");
        try (Drafts drafts = new Drafts(folders(), failures::add)) {
            drafts.keep("1-script.lab", "query\n");
            drafts.keep("2-script.lab", "fault\n");
        }
        assertThat(failures)
                .singleElement()
                .extracting(InputException::reason)
                .asString()
                .contains("cannot write");
    }
}
