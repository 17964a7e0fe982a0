package altstack.script.c;

import static org.assertj.core.api.Assertions.assertThat;

import altstack.recording.Event.Asked;
import altstack.recording.InputException;
import altstack.recording.Recording;
import altstack.script.Command;
import altstack.script.Course;
import altstack.script.Lesson;
import altstack.script.Script;
import org.junit.jupiter.api.Test;

class ShortCTest {
    @Test
    void eachCommandStandsInTheFunctionThatItRanIn() throws InputException {
        assertThat(ShortC.of(Course.get("nesting").recorded(), Integer.MAX_VALUE)
                        .text())
                .isEqualTo("""
                        A.ss_size = 32 * 1024;
                        A.ss_sp = mmap(…); // guarded
                        sigaltstack(&A, &old);

                        sa.sa_handler = on_usr1;
                        sa.sa_flags = SA_ONSTACK;
                        sigaction(SIGUSR1, &sa, NULL);

                        sa.sa_handler = on_usr2;
                        sa.sa_flags = 0;
                        sigaction(SIGUSR2, &sa, NULL);

                        raise(SIGUSR1);
                          // inside on_usr1()
                          raise(SIGUSR2);
                            // inside on_usr2()
                            return;
                          return;
                        """);
    }

    @Test
    void nothingAfterAnOpenQuestionsCommandIsListed() throws InputException {
        Recording recording = Course.get("overflow-survived").recorded();
        int asked = recording.entries().stream()
                .filter(entry -> entry.event() instanceof Asked)
                .findFirst()
                .orElseThrow()
                .line();

        assertThat(ShortC.of(recording, asked).text()).endsWith("recurse(); // without end\n");
    }

    @Test
    void everyCommandOfEveryLessonHasItsLines() throws InputException {
        for (Lesson lesson : Course.lessons()) {
            assertThat(ShortC.of(lesson.recorded(), Integer.MAX_VALUE).lines().stream()
                            .map(Listing.Line::origin)
                            .filter(line -> line > 0)
                            .distinct())
                    .as(lesson.id())
                    .containsExactlyElementsOf(lesson.script().lines().stream()
                            .filter(line -> line.command() instanceof Command.Deed)
                            .map(Script.Line::number)
                            .toList());
        }
    }
}
