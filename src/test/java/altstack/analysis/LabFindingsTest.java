package altstack.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import altstack.recording.Recording;
import altstack.replay.Replay;
import altstack.support.Cli;
import altstack.support.Real;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LabFindingsTest {
    private static List<String> graver(Replay run) {
        return Report.of(run).findings().stream()
                .filter(finding -> finding.severity() != Finding.Severity.NOTE)
                .map(finding -> finding.severity() + " " + finding.id())
                .distinct()
                .toList();
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", textBlock = """
            eperm => error call-failed
            extra-flags => error call-failed, warning non-portable
            freed => error bad-memory
            silent-overrun => error overrun
            guard-page => error overrun
            restart-at-top => error overrun, error frame-overwritten
            overflow-dies => error missing-sa-onstack
            flag-without-stack => warning no-alt-stack
            change-undone => warning change-undone
            unsafe-call => error handler-deadlock
            autodisarm => warning left-disarmed
            """)
    void aLessonAboutAMistakeHasThatFinding(String id, String findings) {
        assertThat(graver(Real.lesson(id))).containsExactly(findings.split(", "));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "main-stack",
                "first-delivery",
                "restore",
                "nesting",
                "pending",
                "siglongjmp",
                "overflow-survived",
                "sizing",
                "fork-exec",
                "busy-loop",
                "restarted-read",
                "queued-signals"
            })
    void aCorrectLessonHasNone(String id) {
        assertThat(graver(Real.lesson(id))).isEmpty();
    }

    @Test
    void freeingTheStackThatAHandlerStandsOnIsAnError() {
        assertThat(graver(Real.run("alloc A 64K\nsigaltstack A\nsigaction USR1 SA_ONSTACK\nraise USR1\nfree A\nquery")))
                .containsExactly("error bad-memory");
    }

    @Test
    void twoThreadsOnOneStackAreWarnedOfAndThenCaught() {
        Replay run = Real.run(
                "alloc A 64K",
                "sigaltstack A",
                "sigaction USR1 SA_ONSTACK SA_NODEFER",
                "raise USR1",
                "thread two",
                "sigaltstack A",
                "raise USR1");
        assertThat(graver(run)).containsExactly("error frame-overwritten", "warning shared-stack");
    }

    @Test
    void aStackThatNestingExhaustsIsTooSmall() {
        Recording run = Real.runWhatIsValid(Stream.concat(
                        Stream.of("alloc A 16K unguarded", "sigaltstack A", "sigaction USR1 SA_ONSTACK SA_NODEFER"),
                        Collections.nCopies(20, "raise USR1").stream())
                .toList());
        assertThat(graver(new Replay(run))).containsAnyOf("error too-small", "error overrun");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", textBlock = """
            sigaction SEGV; block SEGV; fault => error fault-blocked
            sigaction USR1 mask=SEGV; sigaction SEGV; raise USR1; fault => error fault-blocked
            sigaction SEGV; fault; return => error fault-loop
            sigaction USR1 SA_RESETHAND; raise USR1; return; raise USR1 => error handler-reset
            sigaction SEGV SA_RESETHAND; fault; longjmp; overflow => error handler-reset
            sigaction SEGV SA_NODEFER; fault; fault; fault => error handler-recursion
            block SEGV; fault => none
            sigaction SEGV SA_RESETHAND; fault; return => none
            sigaction USR1 SA_RESETHAND; raise USR1; raise USR1; return => none
            sigaction SEGV; fault; longjmp; fault; longjmp => none
            """)
    void aScriptCanMakeTheMistakesOfAHandler(String script, String finding) {
        assertThat(graver(Real.run(script.split("; "))))
                .isEqualTo(finding.equals("none") ? List.of() : List.of(finding));
    }

    @Test
    void reportExitsWithOneOnlyForAnError() {
        assertThat(Cli.run("report", "silent-overrun").status()).isEqualTo(1);
        assertThat(Cli.run("report", "change-undone").status()).isZero();
        assertThat(Cli.run("run", "silent-overrun").status()).isZero();
    }
}
