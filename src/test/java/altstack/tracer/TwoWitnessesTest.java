package altstack.tracer;

import static org.assertj.core.api.Assertions.assertThat;

import altstack.analysis.Report;
import altstack.recording.Recording;
import altstack.recording.StackT;
import altstack.replay.Replay;
import altstack.script.c.CProgramTest;
import altstack.support.Exercised;
import altstack.support.Real;
import altstack.support.Scripts;
import altstack.support.Shell;
import altstack.support.Traced;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tag;
import net.jqwik.api.statistics.StatisticsReport;

/// The lab and the tracer share the frame decoder and nothing else that captures.
class TwoWitnessesTest {

    @Provide
    Arbitrary<List<String>> scripts() {
        return Scripts.tame();
    }

    @Provide
    Arbitrary<List<String>> interrupting() {
        return Scripts.interrupting();
    }

    private static List<String> calls(Report report) {
        Function<StackT, String> shape = stack -> stack == null ? "-" : stack.size() + "/" + stack.flags();
        return report.calls().stream()
                .map(call -> shape.apply(call.requested()) + " " + call.errno() + " " + shape.apply(call.old()))
                .toList();
    }

    private static List<String> deliveries(Report report) {
        return report.deliveries().stream()
                .map(each -> each.signal() + " " + each.handler() + " " + each.stack() + " " + each.depth()
                        + (each.depth() == 1 && each.stack().equals("alternate") ? " " + each.frameBytes() : ""))
                .toList();
    }

    @Property(tries = 30, seed = "7")
    @Tag("slow")
    @StatisticsReport(onFailureOnly = true)
    void aScriptAndItsCProgramMakeTheSameCallsAndDeliveriesAndEndTheSameWay(@ForAll("scripts") List<String> lines)
            throws Exception {
        Recording recording = Real.runWhatIsValid(lines);
        Exercised.require(
                recording,
                Exercised.REFUSED_CALL,
                Exercised.DELIVERY_ON_MAIN_STACK,
                Exercised.DELIVERY_ON_ALTERNATE_STACK,
                Exercised.NESTED_DELIVERY,
                Exercised.HANDLER_RETURN,
                Exercised.JUMP,
                Exercised.DEATH_BY_SIGNAL);
        assertThatItsProgramAgrees(recording);
    }

    @Property(tries = 10, seed = "7")
    @Tag("slow")
    @StatisticsReport(onFailureOnly = true)
    void soDoTheyWhenSignalsInterruptReadsAndLoops(@ForAll("interrupting") List<String> lines) throws Exception {
        Recording recording = Real.runWhatIsValid(lines);
        Exercised.require(
                recording, Exercised.FAILED_READ, Exercised.RESTARTED_READ, Exercised.INTERRUPTED_LOOP, Exercised.JUMP);
        assertThatItsProgramAgrees(recording);
    }

    private static void assertThatItsProgramAgrees(Recording recording) throws Exception {
        Report lab = Report.of(new Replay(recording));
        Path folder = Files.createTempDirectory("altstack-test");
        try {
            Report traced =
                    Traced.of(CProgramTest.build(recording, folder)).showable().report();
            assertThat(calls(traced)).isEqualTo(calls(lab));
            assertThat(deliveries(traced)).isEqualTo(deliveries(lab));
            assertThat(traced.outcome()).isEqualTo(lab.outcome());
        } finally {
            Shell.run("rm", "-r", folder);
        }
    }
}
