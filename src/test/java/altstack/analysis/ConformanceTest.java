package altstack.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import altstack.replay.Replay;
import altstack.support.Real;
import java.util.EnumMap;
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
                Clause.P13,
                Verdict.Kind.UNSPECIFIED,
                Clause.P19,
                Verdict.Kind.UNSPECIFIED));
        if (Real.witness(65536).get("frame_bytes") > 2048) {
            expected.put(Clause.P10, Verdict.Kind.DIFFERS);
        }
        assertThat(verdicts(Real::lesson)).isEqualTo(expected);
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
