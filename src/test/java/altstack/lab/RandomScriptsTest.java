package altstack.lab;

import static org.assertj.core.api.Assertions.assertThat;

import altstack.analysis.Report;
import altstack.recording.Action;
import altstack.recording.Event.Asked;
import altstack.recording.Event.StackCall;
import altstack.recording.Recording;
import altstack.recording.SignalSet;
import altstack.recording.ThreadState;
import altstack.replay.Caption;
import altstack.replay.Inspection;
import altstack.replay.Place;
import altstack.replay.Replay;
import altstack.replay.Slot;
import altstack.replay.Step;
import altstack.support.Exercised;
import altstack.support.Real;
import altstack.support.Scripts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tag;
import net.jqwik.api.Tuple;
import net.jqwik.api.statistics.StatisticsReport;

class RandomScriptsTest {

    @Provide
    Arbitrary<List<String>> scripts() {
        return Arbitraries.frequencyOf(Tuple.of(3, Scripts.wild()), Tuple.of(1, Scripts.interrupting()));
    }

    @Property(tries = 60, seed = "2")
    @Tag("slow")
    @StatisticsReport(onFailureOnly = true)
    void theLabNeverHangsAndItsReplayAgreesWithTheKernelAfterEveryCommand(@ForAll("scripts") List<String> lines) {
        Recording recording = Real.runWhatIsValid(lines, (lab, soFar) -> {
            if (lab.isLive()) {
                agreesWithProc(lab, Real.last(new Replay(soFar)));
            }
        });
        Exercised.require(recording, Exercised.values());
        Replay replay = new Replay(recording);
        assertThat(String.valueOf(Report.of(replay).outcome().stopped())).doesNotContain("no answer", "lost track");
        for (Step step : replay) {
            agreesWithItself(step);
            assertThat(Caption.of(step).toString())
                    .doesNotContain("null")
                    .endsWith(step.event() instanceof Asked ? "?" : ".");
            assertThat(Inspection.of(step, null).rows()).isNotEmpty();
        }
    }

    /// `/proc` is a second way to the kernel, which shares nothing with the lab's own questions.
    private static void agreesWithProc(Lab lab, Step step) {
        Map<String, Long> sets = new HashMap<>();
        try {
            Files.readAllLines(Path.of(
                            "/proc/" + lab.pid() + "/task/" + step.thread().tid() + "/status"))
                    .stream()
                    .filter(line -> line.matches("Sig(Blk|Pnd|Cgt|Ign):.*"))
                    .forEach(line -> sets.put(
                            line.substring(3, 6), Long.parseUnsignedLong(line.substring(8), 16) & ~(3L << 31)));
        } catch (IOException e) {
            throw new AssertionError(e);
        }
        Collection<Action> actions = step.process().actions().values();
        assertThat(sets)
                .containsEntry("Blk", step.thread().state().blocked().bits())
                .containsEntry(
                        "Cgt",
                        SignalSet.of(actions.stream()
                                        .filter(Action::catches)
                                        .map(Action::signal)
                                        .toList())
                                .bits())
                .containsEntry(
                        "Ign",
                        SignalSet.of(actions.stream()
                                        .filter(Action::ignores)
                                        .map(Action::signal)
                                        .toList())
                                .bits())
                .containsEntry("Pnd", step.thread().state().pending().bits());
    }

    /// The frames are folded from events, while SP and the flags are the kernel's answer.
    private static void agreesWithItself(Step step) {
        ThreadState state = step.thread().state();
        assertThat(state.stack()).isEqualTo(state.stack().seenFrom(state.sp()));
        boolean astray = step.threadBefore().frames().stream().anyMatch(Slot::overwritten);
        if (!state.inferred() && !astray && step.process().ending() == null) {
            assertThat(step.thread().frames().getLast().range().base())
                    .as("SP at step %s", step.index())
                    .isEqualTo(state.sp());
        }
        assertThat(step.process()
                        .placeOf(step.thread().frames().getFirst().range().top()))
                .contains(Place.of(step.thread()));
        if (step.event() instanceof StackCall call && call.old() != null) {
            assertThat(call.old().sameAs(step.threadBefore().state().stack())).isTrue();
        }
    }

    @Property(tries = 8, seed = "3")
    @Tag("slow")
    @StatisticsReport(onFailureOnly = true)
    void seekingEqualsStepping(@ForAll("scripts") List<String> lines) {
        List<String> longer = new ArrayList<>(Collections.nCopies(50, "query"));
        longer.addAll(lines);
        Recording recording = Real.runWhatIsValid(longer);
        Replay replay = new Replay(recording);
        Exercised.require(recording, Exercised.DELIVERY_ON_ALTERNATE_STACK, Exercised.HANDLER_RETURN);
        Exercised.require("a run that passes the checkpoint at step 64", replay.last() > 64);
        List<Step> stepped = replay.steps().toList();
        for (Step step : stepped.reversed()) {
            assertThat(replay.step(step.index())).isEqualTo(step);
        }
    }
}
