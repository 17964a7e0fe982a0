package altstack.ui;

import static org.assertj.core.api.Assertions.assertThat;

import altstack.script.Course;
import java.nio.file.Path;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// What a new user meets: the introduction, and a first lesson that shows little at a time.
class FirstMinuteTest {
    @TempDir
    Path home;

    @Test
    void theIntroductionIsShownOnceAndAnyKeySkipsItAndDoesNothingElse() throws Exception {
        try (Driver ui = new Driver(home, "1")) {
            ui.interact(ui.window()::welcome);
            ui.settle().settle();
            assertThat(ui.labels("#introduction-left"))
                    .contains("guard page hit")
                    .doesNotContain("on_segv()", "Blocked?");
            assertThat(ui.labels("#introduction-right")).contains("on_segv()");

            ui.typed("n");
            assertThat(ui.lookup("#introduction").tryQuery()).isEmpty();
            assertThat(ui.runStep().run().lesson().number()).isOne();
            assertThat(ui.key(KeyCode.RIGHT).runStep().index()).isOne();

            ui.interact(ui.window()::welcome);
            assertThat(ui.lookup("#introduction").tryQuery()).isEmpty();
            assertThat(ui.choose("#view", "Introduction").text("#introduction")).contains("the handler never ran");
        }
    }

    @Test
    void aLessonBringsInEachPanelWhenItMattersAndEndsOnItsTakeaway() throws Exception {
        try (Driver ui = new Driver(home, "1")) {
            assertThat(ui.text(".source-panel"))
                    .contains("sigaction(SIGUSR1, &sa, NULL);", "raise(SIGUSR1);")
                    .doesNotContain("say", "· · ·", "inside on_usr1()", "Overflow");
            assertThat(ui.text(".side-panel")).doesNotContain("SS_", "SIGNALS", "thread id");

            ui.typed("]");
            assertThat(ui.text("#listing .list-cell:current")).isEqualTo("raise(SIGUSR1);");
            assertThat(ui.text(".side-panel"))
                    .contains("SIGNALS", "Kernel frame")
                    .doesNotContain("SS_ONSTACK");

            ui.key(KeyCode.END);
            assertThat(ui.text("#extras"))
                    .contains("Takeaway", "Next: " + Course.lessons().get(1).title());
            assertThat(ui.text(".source-panel")).contains("Overflow");

            ui.key(KeyCode.F5).click("#present-next").key(KeyCode.ESCAPE).key(KeyCode.END);
            assertThat(ui.runStep().run().lesson().number()).isEqualTo(2);
            assertThat(ui.text(".side-panel")).contains("SS_ONSTACK").doesNotContain("SS_AUTODISARM");
        }
    }

    @Test
    void theScriptIsOneClickAwayAndStaysChosen() throws Exception {
        try (Driver ui = new Driver(home, "autodisarm")) {
            assertThat(ui.click("#script-tab").text("#listing")).contains("alloc A 64K");
            assertThat(ui.typed("]").text(".side-panel")).contains("SS_AUTODISARM");
        }
        try (Driver ui = new Driver(home, "1")) {
            assertThat(ui.text("#listing")).contains("call 512");
            assertThat(ui.typed("c").text("#listing")).contains("work();");
        }
    }
}
