package altstack.script.c;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import altstack.analysis.Report;
import altstack.linux.ProcFiles;
import altstack.linux.arch.Architecture;
import altstack.linux.arch.SystemCall;
import altstack.recording.Activity;
import altstack.recording.Continuation;
import altstack.recording.Event.Asked;
import altstack.recording.Event.Continued;
import altstack.recording.Event.Narration;
import altstack.recording.Event.StackCall;
import altstack.recording.InputException;
import altstack.recording.Recording;
import altstack.replay.Replay;
import altstack.replay.Step;
import altstack.script.Command;
import altstack.script.Course;
import altstack.script.Script;
import altstack.support.Real;
import altstack.support.Shell;
import altstack.support.Traced;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@Tag("slow")
public class CProgramTest {
    @TempDir
    Path folder;

    /// One lesson has no program, and the program of another never ends. Each has a test of its own.
    static Stream<String> lessons() {
        return Real.lessonIds().stream()
                .filter(id -> !List.of("virtual-threads", "unsafe-call").contains(id));
    }

    /// Compiles as the program's own first lines say, with every warning an error.
    public static Path build(Recording recording, Path folder, String... more) throws Exception {
        String text = CProgram.of(recording).text();
        Path source = Files.writeString(folder.resolve("lesson.c"), text);
        String advice = text.lines()
                .filter(line -> line.startsWith("/* Build: "))
                .findFirst()
                .orElseThrow();
        List<Object> command = new ArrayList<>(List.of(
                advice.substring("/* Build: ".length(), advice.length() - 3).split(" ")));
        command.addAll(List.of("-Wall", "-Wextra", "-Werror", "-o", folder.resolve("lesson"), source));
        command.addAll(List.of(more));
        Shell.Result compiled = Shell.run(command.toArray());
        assertThat(compiled.status()).as(compiled.err() + text).isZero();
        return folder.resolve("lesson");
    }

    private Shell.Result execute(Path program) {
        return Shell.run(
                new ProcessBuilder("bash", "-c", "ulimit -c 0; exec \"$0\"", program.toString())
                        .directory(folder.toFile()),
                "");
    }

    @ParameterizedTest
    @MethodSource("lessons")
    void aLessonInCCompilesCleanlyAndBehavesAsTheLessonDid(String id) throws Exception {
        Replay lesson = Real.lesson(id);
        Report report = Report.of(lesson);
        build(lesson.recording(), folder, "-O2");
        Shell.Result run = execute(build(lesson.recording(), folder));

        assertThat(run.status())
                .as(run.err())
                .isEqualTo(
                        report.outcome().signal() == null
                                ? 0
                                : 128 + report.outcome().signal().number());
        List<String> spoken = new ArrayList<>();
        for (Step step : lesson) {
            if (step.event() instanceof StackCall call && call.errno() != null) {
                spoken.add("failed: " + call.errno());
            } else if (step.event().equals(new Continued(Activity.READ, Continuation.EINTR))) {
                spoken.add("failed: EINTR");
            } else if (step.event() instanceof Narration words
                    && !(words instanceof Asked)
                    && step.process().ending() == null) {
                spoken.add(words.text());
            }
        }
        assertThat(run.out().lines()).containsExactlyElementsOf(spoken);
    }

    @Test
    void theProgramOfADeadlockWaitsForItsOwnLock() throws Exception {
        Path program = build(Real.lesson("unsafe-call").recording(), folder);
        Process process = new ProcessBuilder(program.toString()).start();
        try {
            // The program has one thread, so only its own lock can make it wait in futex.
            String waiting = Architecture.current().numberOf(SystemCall.FUTEX) + " ";
            while (process.isAlive()
                    && !ProcFiles.read((int) process.pid(), "syscall").startsWith(waiting)) {
                Thread.sleep(5);
            }
            assertThat(process.isAlive()).isTrue();
        } finally {
            process.destroyForcibly();
        }
    }

    @Test
    void otherThreadsTakeTheirTurnsWhileOneSleepsOrComputes() throws Exception {
        Replay run = Real.run("""
                sigaction USR1 SA_RESTART
                read
                say 1
                thread two
                spin
                thread main
                send USR1
                say 2
                thread two
                timer USR1
                say 3
                return
                feed
                thread main
                return
                say 4
                feed
                expect ok
                say 5
                spin""");
        Shell.Result result = execute(build(run.recording(), folder));
        assertThat(result.out().lines()).containsExactly("1", "2", "3", "4", "5");
        assertThat(result.status()).isZero();
    }

    @Test
    void aProgramDoesNotDependOnTheStackFlagsThatItInherits() throws Exception {
        Replay run = Real.run(
                "alloc A 64K", "sigaction USR1", "raise USR1", "sigaltstack A", "return", "expect registered none");
        assertThat(Report.of(run).failures()).isEmpty();
        Path parent = Files.writeString(folder.resolve("parent.c"), """
                #include <signal.h>
                #include <unistd.h>
                static char memory[65536];
                int main(int argc, char **argv)
                {
                    sigaltstack(&(stack_t){.ss_sp = memory, .ss_size = sizeof memory}, 0);
                    return execv(argv[argc - 1], argv + 1);
                }
                """);
        Shell.Result result = Shell.run(Traced.build(folder, "gcc", parent), build(run.recording(), folder));
        assertThat(result.status()).as(result.err()).isZero();
    }

    @Test
    void aWrongExpectationFailsInCToo() throws Exception {
        Shell.Result run = execute(build(
                Real.run("alloc A 64K", "sigaltstack A size=1", "expect ok").recording(), folder));
        assertThat(run.err()).contains("error == 0");
    }

    @Test
    void usersWordsStayText() throws Exception {
        String words = "\"); abort(); /* */ ??/ %s %n \\ π 字 old landing recurse \\";
        Recording run = Real.run("title " + words, "say " + words, "ask " + words, "alloc Größe 8K", "thread 字")
                .recording();
        assertThat(execute(build(run, folder, "-trigraphs")).out()).isEqualTo(words + "\n");
    }

    @Test
    void everyDeedHasALineInC() throws InputException {
        Recording run = Real.lesson("sizing").recording();
        List<Integer> deeds = Course.get("sizing").script().lines().stream()
                .filter(line -> line.command() instanceof Command.Deed)
                .map(Script.Line::number)
                .toList();
        assertThat(CProgram.of(run).lines()).extracting(Listing.Line::origin).containsAll(deeds);
    }

    @Test
    void aVirtualThreadIsRefusedWithTheReason() {
        assertThatThrownBy(() -> CProgram.of(Real.lesson("virtual-threads").recording()))
                .hasMessageContaining("no counterpart in C");
    }
}
