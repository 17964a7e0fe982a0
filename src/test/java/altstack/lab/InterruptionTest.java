package altstack.lab;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import altstack.analysis.Report;
import altstack.diagram.Shape;
import altstack.diagram.StageLayout;
import altstack.diagram.Theme;
import altstack.linux.ProcFiles;
import altstack.recording.Event.Delivered;
import altstack.recording.InputException;
import altstack.recording.Interrupted;
import altstack.recording.Outcome;
import altstack.replay.Replay;
import altstack.script.Script;
import altstack.support.Real;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/// `read`, `spin`, `send`, `timer`, `feed` and `lock`, on the real kernel.
class InterruptionTest {
    private static Replay run(String commands) {
        return Real.run(commands.split("; ", -1));
    }

    static Stream<String> scriptsThatCheckThemselves() {
        return """
                block USR1; sigaction USR2 ignore; read; send USR1; send USR2; timer WINCH; \
                expect thread asleep and pending USR1; feed; expect ok and thread ready and pending USR1
                sigaction USR1; sigaction USR2 SA_RESTART; spin; send USR1; read; timer USR2; spin; feed; return; \
                expect thread asleep and depth 1; feed; expect ok; return; expect thread spinning
                sigaction USR1; read; send USR1; send USR1; return; expect handler USR1 and ok; return; \
                expect errno EINTR
                sigaction USR1 SA_RESTART mask=USR2; sigaction USR2; read; send USR1; send USR2; return; \
                expect handler USR2; return; expect thread asleep
                sigaction USR1; read; send USR1; longjmp; expect thread ready and blocked none; read; feed; expect ok
                sigaction USR1; read; thread two; spin; send USR1; thread main; expect thread asleep and depth 0; \
                feed; thread two; return; feed; expect thread ready
                block USR1; read; send USR1; thread two; sigaction USR1 ignore; thread main; expect pending none
                thread v virtual; sigaction USR1; read; timer USR1; return; expect errno EINTR; yield
                read; send TERM; expect killed TERM
                spin; timer ALRM; expect killed ALRM
                send KILL; expect killed KILL
                alloc A 64K; sigaltstack A; sigaction USR1 SA_ONSTACK; read; free A; send USR1; expect killed SEGV
                block RTMIN ALRM; raise RTMIN; send RTMIN; timer ALRM; timer ALRM; send ALRM; expect queued 4; \
                sigaction ALRM; unblock ALRM; return; expect handler ALRM; return; expect depth 0 and queued 2
                sigaction USR1; lock; return; lock; call 512; send USR1; lock; expect thread deadlocked
                """.lines();
    }

    @ParameterizedTest
    @MethodSource("scriptsThatCheckThemselves")
    void nestedCasesEndAsTheManualSays(String commands) {
        assertThat(Report.of(run(commands)).expectations()).isNotEmpty().allMatch(Report.Expectation::held);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '~', textBlock = """
            read; query => is asleep in read(), so it cannot run "query"
            spin; return => is busy in its loop
            feed => nothing to feed
            sigaction USR1; read; send USR1; feed => Use "return" before "feed"
            lock; lock => holds the lock already
            lock; thread two; lock => thread main holds the lock
            lock; longjmp; lock => longjmp left it held
            """)
    void whatCannotBeDoneIsRefusedWithTheReason(String commands, String reason) {
        assertThatThrownBy(() -> run(commands)).cause().hasMessageContaining(reason);
    }

    @Test
    void theKernelNamesTheSenderAndTheTimerAndTheSavedPcIsInTheLoop() {
        Replay replay =
                run("sigaction USR1 SA_SIGINFO; spin; send USR1; return; send USR1 value=-5; return; timer USR1");
        List<Delivered> deliveries = Real.events(replay, Delivered.class);
        long us = ProcessHandle.current().pid();
        assertThat(deliveries)
                .extracting(delivery -> requireNonNull(delivery.frame().info()))
                .extracting(info -> info.code() + " " + info.pid() + " " + info.value())
                .containsExactly("SI_TKILL " + us + " null", "SI_QUEUE " + us + " -5", "SI_TIMER 0 null");
        assertThat(deliveries)
                .allMatch(delivery -> delivery.frame().interrupted().startsWith("spin+"));
    }

    @Test
    void theFrameAlreadyShowsWhatWillBecomeOfTheRead() {
        assertThat(Real.events(
                        run("sigaction USR1; sigaction USR2 SA_RESTART; read; send USR1; return; read; send USR2"),
                        Delivered.class))
                .extracting(Delivered::interrupted)
                .containsExactly(
                        new Interrupted(Interrupted.Kind.EINTR, "read"),
                        new Interrupted(Interrupted.Kind.RESTARTED, "read"));
    }

    @Test
    void thePictureSaysThatAThreadSleepsOnlyWhileItDoes() {
        Replay replay = run("sigaction USR1; read; send USR1; return");
        assertThat(replay.steps()
                        .map(step -> StageLayout.of(step, Theme.DARK, 1280, 720).pieces().stream()
                                .anyMatch(piece -> piece.shape() instanceof Shape.Text text
                                        && text.text().contains("asleep"))))
                .as("start, sigaction, read, send, delivery, return, EINTR")
                .containsExactly(false, false, true, true, false, false, false);
    }

    @ParameterizedTest
    @ValueSource(strings = {"read", "spin"})
    void betweenCommandsABusyThreadUsesNoCpuAndTheScriptMayEndThere(String activity) throws InputException {
        Script script = Real.script("sigaction USR1 SA_RESTART", activity, "send USR1", "return");
        try (Lab lab = Real.lab()) {
            lab.run(script);
            int tid = lab.recording(script).entries().getLast().thread();
            // A thread that went on computing would never get past this, and the test would time out.
            while (!ProcFiles.field(tid, "status", "State:").equals("S")) {
                Thread.onSpinWait();
            }
            lab.finish();
            assertThat(Report.of(new Replay(lab.recording(script))).outcome()).isEqualTo(Outcome.exited(0));
        }
    }
}
