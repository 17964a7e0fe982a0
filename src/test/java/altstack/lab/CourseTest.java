package altstack.lab;

import static org.assertj.core.api.Assertions.assertThat;

import altstack.analysis.Clause;
import altstack.analysis.Report;
import altstack.recording.Event.Choice;
import altstack.recording.Event.Concluded;
import altstack.recording.Event.Narration;
import altstack.recording.Recording;
import altstack.replay.Caption;
import altstack.replay.Prediction;
import altstack.replay.Replay;
import altstack.script.Course;
import altstack.script.Lesson;
import altstack.support.Real;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class CourseTest {
    static List<String> lessons() {
        return Real.lessonIds();
    }

    @ParameterizedTest
    @MethodSource("lessons")
    void aLessonChecksItselfOnThisKernel(String id) {
        assertThat(Report.of(Real.lesson(id)).expectations()).isNotEmpty().allMatch(Report.Expectation::held);
    }

    @ParameterizedTest
    @MethodSource("lessons")
    void aLessonHasAPredictionWithOneAnswerAndEndsWithATakeaway(String id) {
        Replay run = Real.lesson(id);
        assertThat(Prediction.in(run))
                .isNotEmpty()
                .allSatisfy(prediction -> assertThat(prediction.choices())
                        .hasSizeGreaterThan(1)
                        .filteredOn(Choice::held)
                        .hasSize(1));
        assertThat(Real.events(run, Narration.class).getLast()).isInstanceOf(Concluded.class);
        assertThat(Course.get(id).title()).isEqualTo(run.recording().header().title());
    }

    @ParameterizedTest
    @MethodSource("lessons")
    void aLessonCanBeReadAloudInTwoMinutes(String id) {
        int wordsInTwoMinutes = 400;
        assertThat(Real.lesson(id)
                        .steps()
                        .mapToInt(step -> Caption.of(step).toString().split(" ").length)
                        .sum())
                .isLessThan(wordsInTwoMinutes);
    }

    @ParameterizedTest
    @MethodSource("lessons")
    void theShippedRecordingIsOfTodaysScript(String id) {
        Recording shipped = Course.get(id).recorded();
        assertThat(shipped.header().script())
                .as("remake them: ./altstack lessons --record assets/recordings")
                .isEqualTo(Course.get(id).script().text());
        assertThat(Report.of(new Replay(shipped)).failures()).isEmpty();
    }

    @Test
    void everyPairNamesALesson() {
        assertThat(Course.lessons().stream().map(Lesson::pair).filter(Objects::nonNull))
                .isNotEmpty()
                .allMatch(Real.lessonIds()::contains);
    }

    @ParameterizedTest
    @EnumSource(Clause.class)
    void aClausesLessonHasAStepThatShowsIt(Clause clause) {
        Replay run = Real.lesson(clause.lessons().getFirst());
        boolean shown = run.steps().anyMatch(step -> Clause.shownBy(step).equals(Optional.of(clause)));
        assertThat(shown).as("%s is shown", clause).isTrue();
    }

    @Test
    void aQuestionWithoutChoicesGetsTheUsualOnesForItsCommand() {
        Replay run = Real.run(
                "alloc A 64K", "ask Well?", "sigaltstack A size=1", "sigaction USR1", "ask Where?", "raise USR1");
        assertThat(Prediction.in(run))
                .extracting(Prediction::answer)
                .containsExactly("It fails with ENOMEM", "A handler runs on the main stack");
    }
}
