package altstack.tracer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import altstack.recording.InputException;
import altstack.recording.UnavailableException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CompilationTest {
    private static Compilation compile(String fourthLine) throws InputException, UnavailableException {
        String text = "#define _GNU_SOURCE\n#include <signal.h>\n#define ROOM (4 * SIGSTKSZ)\n" + fourthLine
                + "\nint main(void) { return 0; }\n";
        return Compilation.of(new CSource("a.c", text, UTF_8, null));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "char stack[SIGSTKSZ];",
                "struct thread { char stack[MINSIGSTKSZ]; };",
                "char *stack(void) { static char bytes[ROOM]; return bytes; }",
                "long size = SIGSTKSZ;",
                "#if SIGSTKSZ < 65536\n#endif",
                "char stack[ROOM]; int wrong = undeclared;"
            })
    void usingTheStackSizeAsAConstantGetsAHint(String code) throws InputException, UnavailableException {
        try (Compilation compilation = compile(code)) {
            assertThatThrownBy(compilation::executable).hasMessageContaining("malloc(SIGSTKSZ)");
            assertThat(compilation.problems().getFirst().reason()).startsWith("error: ");
            assertThat(compilation.problems().get(1))
                    .extracting(InputException::line, InputException::reason)
                    .containsExactly(4, SignalStackSizeHint.TEXT);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "int size = 8; char other[size];",
                "int size = 8; char other[size]; long room(void) { return SIGSTKSZ; }",
                "int size = 8; char stack[size * SIGSTKSZ];",
                "long missing(long); long room(void) { return missing(SIGSTKSZ); }"
            })
    void anErrorWithAnotherCauseGetsNone(String code) throws InputException, UnavailableException {
        try (Compilation compilation = compile(code)) {
            assertThat(compilation.succeeded()).isFalse();
            assertThat(compilation.log()).doesNotContain("hint");
            assertThat(compilation.problems())
                    .noneMatch(problem -> problem.reason().contains("hint"));
        }
    }
}
