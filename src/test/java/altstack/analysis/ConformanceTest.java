package altstack.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import altstack.recording.Machine;
import altstack.recording.Numbers;
import altstack.recording.Recording;
import altstack.replay.Replay;
import altstack.support.Real;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ConformanceTest {
    private static Map<Clause, Verdict.Kind> verdicts(Function<String, Replay> runs) {
        return Conformance.judge(runs).stream().collect(Collectors.toMap(Verdict::clause, Verdict::verdict));
    }

    @Test
    void linuxDiffersOnlyWhereItIsKnownTo() {
        Map<Clause, Verdict.Kind> expected = new EnumMap<>(Clause.class);
        Stream.of(Clause.values()).forEach(clause -> expected.put(clause, Verdict.Kind.HOLDS));
        expected.putAll(Map.of(
                Clause.P9,
                Verdict.Kind.DIFFERS,
                Clause.P15,
                Verdict.Kind.DIFFERS,
                Clause.P12,
                Verdict.Kind.UNSPECIFIED,
                Clause.P18,
                Verdict.Kind.INFORMATIVE,
                Clause.P20,
                Verdict.Kind.INFORMATIVE,
                Clause.P13,
                Verdict.Kind.UNSPECIFIED,
                Clause.P19,
                Verdict.Kind.UNSPECIFIED));
        if (Real.witness(65536).get("frame_bytes") > machine().minsigstksz()) {
            expected.put(Clause.P10, Verdict.Kind.DIFFERS);
        }
        assertThat(verdicts(Real::lesson)).isEqualTo(expected);
    }

    private static Machine machine() {
        return Real.lesson("too-small").recording().header().machine();
    }

    @Test
    void onlyRequirementsAreCountedAsHoldingOrDiffering() {
        int differ = verdicts(Real::lesson).get(Clause.P10) == Verdict.Kind.DIFFERS ? 3 : 2;
        assertThat(Verdict.summary(Conformance.judge(Real::lesson)))
                .isEqualTo("Requirements that hold: " + (15 - differ) + ". That differ: " + differ
                        + ". Left to the system: 3. Not requirements: 2.");
    }

    @Test
    void theVerdictOnSizesSaysWhichDefinitionItJudges() {
        assertThat(Conformance.judge(Real::lesson))
                .filteredOn(verdict -> verdict.clause() == Clause.P10)
                .singleElement()
                .extracting(Verdict::observed)
                .asString()
                .contains(
                        "the classic constants",
                        "_GNU_SOURCE",
                        Numbers.grouped(machine().scSigstksz()));
    }

    @Test
    void aRunThatIsKilledAtOnceDecidesNothing() {
        Replay killed = Real.run("raise KILL");
        List<Verdict> verdicts = Conformance.judge(_ -> killed);
        assertThat(verdicts).allSatisfy(verdict -> {
            assertThat(verdict.verdict()).isEqualTo(Verdict.Kind.INCOMPLETE);
            assertThat(verdict.observed()).contains("killed by SIGKILL");
        });
        assertThat(Verdict.summary(verdicts)).contains("That differ: 0.").endsWith("incomplete: 20.");
    }

    @Test
    void cuttingALessonShortAtAnyPointNeverMakesAClauseDiffer() {
        Map<Clause, Verdict.Kind> complete = verdicts(Real::lesson);
        for (String cutLesson : Conformance.lessons()) {
            Recording whole = Real.lesson(cutLesson).recording();
            for (int kept = 1; kept < whole.entries().size(); kept++) {
                Replay cut =
                        new Replay(new Recording(whole.header(), whole.entries().subList(0, kept)));
                assertThat(verdicts(id -> id.equals(cutLesson) ? cut : Real.lesson(id)))
                        .as("%s, cut after %s entries", cutLesson, kept)
                        .allSatisfy(
                                (clause, kind) -> assertThat(kind).isIn(complete.get(clause), Verdict.Kind.INCOMPLETE));
            }
        }
    }

    @Test
    void aVerdictFollowsTheRunAndNotATable() {
        Replay strict = Real.run("alloc A 64K", "sigaltstack A flags=4");
        Replay neverSwitches = Real.lesson("flag-without-stack");
        Map<Clause, Verdict.Kind> verdicts = verdicts(id ->
                id.equals("extra-flags") ? strict : id.equals("first-delivery") ? neverSwitches : Real.lesson(id));
        assertThat(verdicts)
                .containsEntry(Clause.P15, Verdict.Kind.HOLDS)
                .containsEntry(Clause.P2, Verdict.Kind.DIFFERS);
    }
}
