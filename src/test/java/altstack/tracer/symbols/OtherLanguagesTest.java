package altstack.tracer.symbols;

import static org.assertj.core.api.Assertions.assertThat;

import altstack.recording.Event.Faulted;
import altstack.recording.Frame;
import altstack.recording.Owner;
import altstack.recording.Program;
import altstack.recording.Signal;
import altstack.replay.Slot;
import altstack.support.Shell;
import altstack.support.Traced;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/// Names, sources and owners in programs from other compilers and runtimes.
@Tag("tools")
class OtherLanguagesTest {
    private static final Path PROGRAMS = Path.of("src/test/resources/programs");

    @TempDir
    static Path goCache;

    @TempDir
    Path folder;

    private static List<Frame> framesAtFault(Traced run) {
        return run
                .replay()
                .steps()
                .filter(step -> step.event() instanceof Faulted)
                .findFirst()
                .orElseThrow()
                .thread()
                .frames()
                .stream()
                .map(Slot::frame)
                .toList();
    }

    private static List<String> sourceFiles(Traced run) {
        return run.replay().recording().header().program().sources().stream()
                .map(Program.Source::name)
                .toList();
    }

    private Path buildGo(String name, String option) {
        Path program = folder.resolve(name);
        ProcessBuilder build = new ProcessBuilder(
                "go",
                "build",
                option,
                "-o",
                program.toString(),
                PROGRAMS.resolve("names.go").toString());
        build.environment().put("GOCACHE", goCache.toString());
        assertThat(Shell.run(build, "").err()).isEmpty();
        return program;
    }

    @ParameterizedTest
    @ValueSource(strings = {"-ldflags=", "-ldflags=-s -w", "-buildmode=pie", "-ldflags=-s -linkmode=external"})
    void aGoProgramShowsItsOwnSourceOnly(String option) {
        Traced run = Traced.of(buildGo("program", option));
        assertThat(sourceFiles(run)).containsExactly("names.go");
        assertThat(framesAtFault(run))
                .extracting(frame -> frame.function() + " " + frame.source())
                .endsWith(
                        "runtime.main null",
                        "main.main names.go:12",
                        "main.through[...] names.go:10",
                        "main.(*box).get names.go:7");
    }

    @Test
    void theGoRuntimeIsKnownInAStrippedProgram() {
        Path withSymbols = buildGo("full", "-ldflags=");
        Path stripped = buildGo("program", "-ldflags=-s -w");
        long handler = Inspected.offsetOf(withSymbols, "runtime\\.sigtramp(\\.abi0)?");
        long main = Inspected.offsetOf(withSymbols, "main\\.main");
        assertThat(Inspected.<Owner>ask(stripped, binary -> binary.owner(handler)))
                .isEqualTo(new Owner(Owner.Kind.RUNTIME, "the Go runtime"));
        assertThat(Inspected.<Owner>ask(stripped, binary -> binary.owner(main))).isEqualTo(OwnersTest.PROGRAM);
    }

    @ParameterizedTest
    @ValueSource(strings = {"-Copt-level=0", "-Csymbol-mangling-version=v0"})
    void rustNamesAreReadable(String option) {
        Path program = Traced.build(folder, "rustc", "-g", option, PROGRAMS.resolve("names.rs"));
        Traced run = Traced.of(program);
        assertThat(sourceFiles(run)).containsExactly("names.rs");
        assertThat(framesAtFault(run))
                .extracting(frame -> frame.function().replace("#0", ""))
                .endsWith(
                        "names::main",
                        "(u8, &str)::walk",
                        "[u8]::walk",
                        "Größe::inherent",
                        "Größe::walk",
                        "walk::{closure}",
                        "names::generic",
                        "names::größer");
        assertThat(Inspected.ownerOf(program, ".*stack_overflow3imp14signal_handler.*"))
                .isEqualTo(new Owner(Owner.Kind.RUNTIME, "Rust's standard library"));
        assertThat(Inspected.ownerOf(program, ".*(u5b.u8.*Walk.*|Sh.*4Walk4walk)"))
                .isEqualTo(OwnersTest.PROGRAM);
    }

    @ParameterizedTest
    @ValueSource(strings = {"-Clto=no", "-Clto=fat"})
    void rustsHandlerIsKnownInAStrippedProgram(String option) {
        Path program = Traced.build(folder, "rustc", "-O", option, PROGRAMS.resolve("overflow.rs"));
        long handler = Inspected.offsetOf(program, ".*stack_overflow3imp14signal_handler.*");
        long ours = Inspected.offsetOf(program, ".*8overflow7descend.*");
        assertThat(Shell.run("strip", program).status()).isZero();
        assertThat(Inspected.<Owner>ask(program, binary -> binary.handlerOwner(Signal.SEGV, handler)))
                .isEqualTo(Owners.RUST);
        assertThat(Inspected.<Owner>ask(program, binary -> binary.handlerOwner(Signal.SEGV, ours)))
                .isEqualTo(OwnersTest.PROGRAM);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            musl-gcc | -static            | -O2             | cancel_handler          | musl
            gcc      | -static-pie        | -O2             | sigcancel_handler       | glibc
            gcc      | -fsanitize=address | -static-libasan | .*AsanOnDeadlySignal.*  | AddressSanitizer
            gcc      | -fsanitize=thread  | -static-libtsan | __interceptor_sigaction | ThreadSanitizer
            """)
    void aLibraryThatIsLinkedInIsKnown(String compiler, String first, String second, String function, String owner)
            throws IOException {
        Path source = Files.writeString(folder.resolve("a.c"), OwnersTest.CANCELS);
        Path program = Traced.build(folder, compiler, first, second, source);
        assertThat(Inspected.ownerOf(program, function).name()).isEqualTo(owner);
        assertThat(Inspected.ownerOf(program, "__on_signal")).isEqualTo(OwnersTest.PROGRAM);
    }

    @ParameterizedTest
    @CsvSource({"/usr/bin/python3, Python", "/usr/bin/perl, Perl"})
    void anInterpreterIsKnownWhereverItIs(Path installed, String name) throws IOException {
        Path copy = Files.copy(installed, folder.resolve(installed.getFileName()));
        assertThat(Inspected.<Owner>ask(copy, binary -> binary.owner(0)))
                .isEqualTo(new Owner(Owner.Kind.RUNTIME, name));
    }
}
