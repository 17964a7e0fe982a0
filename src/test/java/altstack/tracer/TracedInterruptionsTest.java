package altstack.tracer;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import altstack.recording.Event.Delivered;
import altstack.recording.Interrupted;
import altstack.recording.Signal;
import altstack.recording.ThreadState;
import altstack.replay.Caption;
import altstack.replay.Step;
import altstack.support.Traced;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/// What a traced delivery says about its signal, held against what the program saw for itself.
class TracedInterruptionsTest {
    private static Traced traced;
    private static List<Step> steps;

    @BeforeAll
    static void trace(@TempDir Path folder) {
        traced = Traced.of(Traced.build(folder, "gcc", "-g", "src/test/resources/programs/interruptions.c"));
        steps = traced.replay()
                .steps()
                .filter(step -> step.event() instanceof Delivered)
                .toList();
    }

    private static Delivered delivery(int index) {
        return (Delivered) steps.get(index).event();
    }

    @ParameterizedTest
    @CsvSource({"0, plain_read, read, EINTR", "1, restarting_read, read, RESTARTED", "2, restarting_poll, poll, EINTR"})
    void aSleepingCallIsNamedWithItsEndAndItsSender(int index, String printed, String call, Interrupted.Kind kind) {
        assertThat(traced.printed(printed)).isEqualTo(kind == Interrupted.Kind.EINTR ? 1 : 0);
        assertThat(delivery(index).interrupted()).isEqualTo(new Interrupted(kind, call));
        assertThat(delivery(index).frame().info()).as("without SA_SIGINFO").isNull();
        assertThat(Caption.of(steps.get(index)).detail())
                .contains("Process " + traced.printed("sender" + (index + 1)), "with the value " + (index + 1), call);
    }

    @Test
    void aTimerStopsALoopBetweenTwoInstructions() {
        assertThat(delivery(3).interrupted()).isEqualTo(Interrupted.CODE);
        assertThat(Caption.of(steps.get(3)).detail()).contains("A timer", "between two instructions");
    }

    @Test
    void queuedSignalsAreCountedAndALongQueueIsGivenAsALowerBound() {
        assertThat(delivery(4).interrupted()).isEqualTo(new Interrupted(Interrupted.Kind.FINISHED, "rt_sigprocmask"));
        assertThat(steps).hasSize(4 + 40);
        for (int value = 0; value < 40; value++) {
            Delivered delivery = delivery(4 + value);
            ThreadState state = steps.get(4 + value).thread().state();
            Signal signal = delivery.action().signal();
            assertThat(requireNonNull(delivery.info()).value()).isEqualTo(value);
            assertThat(state.queued(signal)).isEqualTo(Math.min(39 - value, 32));
            assertThat(state.mayHaveMore(signal)).isEqualTo(39 - value >= 32);
        }
    }
}
