package altstack.script;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import altstack.recording.InputException;
import altstack.support.Real;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScriptTest {
    private static Command parse(String line) throws InputException {
        return CommandParser.parse(line).orElseThrow();
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '~', textBlock = """
            ALLOC a 0x10000 => alloc A 64K
            alloc A 64 KiB  Unguarded # why not => alloc A 64K unguarded
            alloc A 65,536 bytes => alloc A 64K
            alloc\u00a0A\t64kb => alloc A 64K
            call _sc_sigstksz + 1k => call _SC_SIGSTKSZ+1K
            call SIGSTKSZ \u2013 8 => call SIGSTKSZ-8
            raise \u201cusr1\u201d => raise SIGUSR1
            raise 10#ten => raise SIGUSR1
            raise rtmin+2 => raise SIGRTMIN+2
            SEND rtmin value = -0x10 => send SIGRTMIN value=-16
            timer alrm => timer SIGALRM
            expect value -3 and thread Asleep or queued 2 => expect value -3 and thread asleep or queued 2
            block usr2, usr1 => block SIGUSR1 SIGUSR2
            sigaltstack a flags = ss_onstack | 4 size=1m => sigaltstack A size=1M flags=SS_ONSTACK|0x4
            sigaltstack A flags=-2147483648 => sigaltstack A flags=SS_AUTODISARM
            sigaction 11 sa_siginfo|sa_onstack mask=10,2 => sigaction SIGSEGV SA_ONSTACK SA_SIGINFO mask=SIGINT,SIGUSR1
            Sigaction usr1 IGNORE => sigaction SIGUSR1 ignore
            expect KILLED segv or stack Main and depth 1 => expect killed SIGSEGV or stack main and depth 1
            say Hello, C# and \\#1 # but not this => say Hello, C\\# and \\#1
            choice errno eperm : No: never => choice errno EPERM: No: never
            """)
    void spellingMeansNothing(String typed, String canonical) throws InputException {
        assertThat(parse(typed).text()).isEqualTo(canonical);
        assertThat(parse(canonical)).isEqualTo(parse(typed));
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '~', textBlock = """
            sigaltstak A => Did you mean "sigaltstack"?
            raise SIGURS1 => Did you mean "SIGUSR1"?
            raise segfault => is not a signal
            sigaction USR1 SA_ONSTAK => Did you mean "SA_ONSTACK"?
            sigaction USR1 ONSTACK => Did you mean "SA_ONSTACK"?
            sigaltstack STACK flags=SS_DISABLED => Did you mean "SS_DISABLE"?
            sigaltstack STACK SS_DISABLE => Did you mean "flags=SS_DISABLE"?
            sigaltstack STAKC => Did you mean "STACK"?
            sigaltstack B => Make it first, with "alloc B 64K"
            alloc B SIGSTKSIZE => Did you mean "SIGSTKSZ"?
            alloc B 1.5K => is not a size
            alloc B 99999999999999999999 => more bytes than any machine
            alloc B => "alloc" needs a size
            alloc STACK 1K => already a region STACK
            send USR1 7 => as in "send SIGUSR1 value=7"
            send USR1 value=2147483648 => fits an int
            send USR1 value= => is not a signal's value
            timer => "timer" needs a signal
            query now => a word too many: "NOW"
            expect errno EPREM => Did you mean "EPERM"?
            choice ok: Yes => right below an "ask"
            say => needs some text
            """)
    void aBadLineGetsFileLineCauseAndAGuess(String line, String message) {
        assertThatThrownBy(() -> Script.parse("my.lab", "# a comment\nalloc stack 64K\n" + line))
                .hasMessageStartingWith("my.lab:3: ")
                .hasMessageContaining(message);
    }

    @Test
    void anEditorGetsEveryProblemAtOnce() {
        assertThat(Script.problems("qery\nquery\nraise"))
                .extracting(InputException::line)
                .containsExactly(1, 3);
    }

    @Test
    void limitsAreStated() {
        assertThatThrownBy(() -> Script.parse("", "query\n".repeat(10_001)))
                .hasMessageContaining("at most 10,000 lines");
        assertThatThrownBy(() -> Script.parse("", "say " + "x".repeat(2000))).hasMessageContaining("limit is 2,000");
    }

    @Test
    void aBranchKeepsTheChecksOfItsLastLine() {
        assertThat(Real.script("query", "expect ok", "# next", "query").textThrough(1))
                .isEqualTo("query\nexpect ok\n");
    }

    @Test
    void theLocaleChangesNothing() throws InputException {
        Locale before = Locale.getDefault();
        try {
            Locale.setDefault(Locale.forLanguageTag("tr-TR"));
            assertThat(parse("SIGACTION int sa_siginfo").text()).isEqualTo("sigaction SIGINT SA_SIGINFO");
        } finally {
            Locale.setDefault(before);
        }
    }

    @Test
    void completionFinishesTheLastWord() {
        assertThat(Completions.of("siga", List.of(), List.of())).containsExactly("sigaltstack", "sigaction");
        assertThat(Completions.of("raise us", List.of(), List.of())).containsExactly("raise SIGUSR1", "raise SIGUSR2");
        assertThat(Completions.of("sigaltstack ", List.of("A"), List.of()))
                .contains("sigaltstack A", "sigaltstack disable");
        assertThat(Completions.of("sigaltstack A flags=ss_a", List.of("A"), List.of()))
                .containsExactly("sigaltstack A flags=SS_AUTODISARM");
    }

    @Provide
    Arbitrary<String> mangled() {
        List<String> lines = Course.lessons().stream()
                .flatMap(lesson -> lesson.script().text().lines())
                .toList();
        String noise = " \t#=|,+-:0xK\\\"\u0000\u00a0\u0130\u0660\ud83d\ude00\u001b\u2028";
        return Arbitraries.randomValue(random -> {
            StringBuilder line = new StringBuilder(lines.get(random.nextInt(lines.size())));
            for (int edits = random.nextInt(4); edits > 0; edits--) {
                int at = random.nextInt(line.length() + 1);
                line.replace(
                        at,
                        Math.min(line.length(), at + random.nextInt(6)),
                        random.nextBoolean() ? "" : "" + noise.charAt(random.nextInt(noise.length())));
            }
            return line.toString();
        });
    }

    @Property(tries = 5000, seed = "4")
    void anyLineIsReadOrRefusedAndWhatIsReadIsWrittenBack(@ForAll("mangled") String line) throws InputException {
        Optional<Command> command;
        try {
            command = CommandParser.parse(line);
        } catch (InputException e) {
            assertThat(e.getMessage()).isNotBlank();
            return;
        }
        if (command.isPresent()) {
            assertThat(parse(command.get().text())).isEqualTo(command.get());
        }
        assertThat(Completions.of(line, List.of("A"), List.of("main"))).doesNotContainNull();
    }
}
