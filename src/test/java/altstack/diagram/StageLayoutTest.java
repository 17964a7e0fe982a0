package altstack.diagram;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import altstack.recording.Event.Allocated;
import altstack.recording.Header;
import altstack.recording.Machine;
import altstack.recording.Numbers;
import altstack.recording.Recording;
import altstack.replay.Mark;
import altstack.replay.Replay;
import altstack.replay.Step;
import altstack.script.Course;
import altstack.support.Exercised;
import altstack.support.Pictures;
import altstack.support.Real;
import altstack.support.Scripts;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tag;
import net.jqwik.api.statistics.StatisticsReport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class StageLayoutTest {
    private static final List<Area> SIZES = List.of(
            new Area(0, 0, 894, 634),
            new Area(0, 0, 675, 634),
            new Area(0, 0, StageLayout.MIN_WIDTH, StageLayout.MIN_HEIGHT),
            new Area(0, 0, 1500, 900));

    static List<String> lessons() {
        return Real.lessonIds();
    }

    private static Picture picture(Step step) {
        return StageLayout.of(step, Theme.DARK, 894, 634);
    }

    private static Area boundsOf(Picture picture, String text) {
        return picture.labels().stream()
                .filter(label -> label.text().equals(text))
                .findFirst()
                .orElseThrow()
                .bounds();
    }

    private static Area spTag(Picture picture) {
        return picture.pieces().stream()
                .filter(piece -> piece.key().equals("sp"))
                .findFirst()
                .orElseThrow()
                .shape()
                .bounds();
    }

    @ParameterizedTest
    @MethodSource("lessons")
    void everyStepOfALessonIsLegibleInEveryThemeAndNothingIsCutShort(String id) {
        for (Step step : Real.lesson(id)) {
            for (Theme theme : Theme.values()) {
                Picture picture = StageLayout.of(step, theme, 894, 634);
                Pictures.assertLegible(picture, id + " step " + step.index());
                Pictures.assertContrast(picture, id + " in " + theme);
                assertThat(picture.labels()).noneMatch(label -> label.text().endsWith("…"));
            }
        }
    }

    @Provide
    Arbitrary<List<String>> scripts() {
        return Scripts.wild();
    }

    @Property(tries = 25, seed = "5")
    @Tag("slow")
    @StatisticsReport(onFailureOnly = true)
    void noTwoLabelsOverlap(@ForAll("scripts") List<String> lines) {
        Replay replay = new Replay(Real.runWhatIsValid(lines));
        Exercised.require(
                replay.recording(),
                Exercised.NESTED_DELIVERY,
                Exercised.OVERFLOW,
                Exercised.SECOND_THREAD,
                Exercised.DEATH_BY_SIGNAL);
        TimelineLayout timeline = new TimelineLayout(replay, replay.last(), _ -> true);
        for (Step step : replay) {
            SIZES.forEach(size -> Pictures.assertLegible(
                    StageLayout.of(step, Theme.DARK, size.width(), size.height()), "step " + step.index()));
            Pictures.assertLegible(timeline.picture(step.index(), Theme.DARK, 1270, 90), "timeline");
        }
    }

    @Test
    void deepNestingIsFoldedAndKeepsTheNewestFrames() {
        Replay run = Real.run(
                "alloc A 1M", "sigaltstack A", "sigaction USR1 SA_ONSTACK SA_NODEFER", "raise USR1\n".repeat(40));
        Picture picture = picture(Real.last(run));

        Pictures.assertLegible(picture, "40 deep");
        assertThat(picture.labels()).anyMatch(label -> label.text().matches("\\d+ more frames"));
        assertThat(picture.pieceFor(Real.last(run).thread().frames().getLast().id()))
                .isPresent();
    }

    @Test
    void framesAreInTheOrderOfTheirAddressesAndSpIsAtTheLowest() {
        Step step = Real.last(
                Real.run("alloc A 64K", "sigaltstack A", "sigaction USR1 SA_ONSTACK", "raise USR1", "call 512"));
        Picture picture = picture(step);
        List<Area> boxes = step.thread().frames().stream()
                .skip(2)
                .map(slot -> picture.pieceFor(slot.id()).orElseThrow().shape().bounds())
                .toList();

        assertThat(boxes).hasSize(3).isSortedAccordingTo(Comparator.comparingDouble(Area::y));
        assertThat(spTag(picture).centreY()).isCloseTo(boxes.getLast().bottom(), within(2.0));
        assertThat(boundsOf(picture, "512 B").centreY())
                .isBetween(boxes.getLast().y(), boxes.getLast().bottom());
    }

    @Test
    void addressesHoldStillWhileFramesComeAndGo() {
        Replay run = Real.lesson("nesting");
        String base = Numbers.shortHex(
                Real.events(run, Allocated.class).getFirst().region().range().base());
        assertThat(run.steps()
                        .skip(1)
                        .map(step -> boundsOf(picture(step), base))
                        .distinct())
                .hasSize(1);
    }

    @Test
    void inADeliverySpMovesFirstThenTheKernelsFrameAndThenTheHandlers() {
        Replay run = Real.run("alloc A 64K", "sigaltstack A", "sigaction USR1 SA_ONSTACK", "raise USR1");
        Step step = Real.last(run);
        Picture before = picture(run.step(run.last() - 1));
        Picture after = picture(step);
        Transition delivery = new Transition(before, after, Motion.into(step), Theme.DARK);
        String kernel = step.thread().frames().get(2).id();
        String handler = step.thread().frames().get(3).id();

        assertThat(delivery.at(0)).isEqualTo(before);
        int travel = Travel.millis(Gates.count(step));
        Picture moved = delivery.at((travel + 0.35 * Motion.DELIVERY.millis()) / delivery.millis());
        Picture pushed = delivery.at((travel + 0.73 * Motion.DELIVERY.millis()) / delivery.millis());
        assertThat(spTag(delivery.at((double) travel / delivery.millis()))).isEqualTo(spTag(before));
        assertThat(spTag(moved).x()).isEqualTo(spTag(after).x());
        assertThat(moved.pieceFor(kernel)).isEmpty();
        assertThat(pushed.pieceFor(kernel)).isEqualTo(after.pieceFor(kernel));
        assertThat(pushed.pieceFor(handler)).isEmpty();
        assertThat(delivery.at(1)).isEqualTo(after);
    }

    @Test
    void theCourseUsesEveryMotionAndNoneEndsWithAJump() {
        Set<Motion> seen = EnumSet.noneOf(Motion.class);
        for (String id : lessons()) {
            Replay run = Real.lesson(id);
            for (int i = 1; i <= run.last(); i++) {
                Picture after = picture(run.step(i));
                Transition transition =
                        new Transition(picture(run.step(i - 1)), after, Motion.into(run.step(i)), Theme.DARK);
                seen.add(Motion.into(run.step(i)));
                assertThat(transition.tracks().stream()
                                .map(track -> track.at(1))
                                .filter(piece -> piece.opacity() > 0))
                        .containsExactlyElementsOf(after.pieces());
            }
        }
        assertThat(seen).containsExactly(Motion.values());
    }

    @ParameterizedTest
    @EnumSource(Theme.class)
    void everyTextColourOfTheWindowStandsOutFromEverySurface(Theme theme) {
        for (Role text : List.of(Role.TEXT, Role.MUTED, Role.CALL, Role.KERNEL, Role.HANDLER, Role.DANGER)) {
            for (Role surface : List.of(Role.BACKGROUND, Role.PANEL, Role.RAISED)) {
                assertThat(Pictures.contrast(theme.of(text), theme.of(surface)))
                        .as("%s on %s", text, surface)
                        .isGreaterThanOrEqualTo(4.5);
            }
        }
    }

    @Test
    void theRedZoneHasTheSizeThatTheRecordingGives() {
        assertThat(labelsAtDelivery(256)).containsSequence("256 B", "red zone");
        assertThat(labelsAtDelivery(0)).contains("on_usr1()").doesNotContain("red zone");
    }

    private static List<String> labelsAtDelivery(int redZone) {
        Recording original = Course.get("first-delivery").recorded();
        Machine m = original.header().machine();
        Machine other = new Machine(
                m.kernel(),
                m.arch(),
                m.cpu(),
                m.libc(),
                m.pageSize(),
                m.minsigstksz(),
                m.sigstksz(),
                m.scMinsigstksz(),
                m.scSigstksz(),
                redZone);
        Replay replay = new Replay(new Recording(new Header(other, "", ""), original.entries()));
        int delivery = replay.marks().stream().map(Mark::kind).toList().indexOf(Mark.Kind.DELIVERY);
        return StageLayout.of(replay.step(delivery), Theme.DARK, 1000, 700).labels().stream()
                .map(Shape.Text::text)
                .toList();
    }
}
