package altstack.cli;

import static java.lang.System.Logger.Level.DEBUG;
import static java.nio.charset.StandardCharsets.UTF_8;

import altstack.analysis.Report;
import altstack.export.Ffmpeg;
import altstack.export.raster.Java2dRenderer;
import altstack.lab.Lab;
import altstack.recording.Failures;
import altstack.recording.InputException;
import altstack.recording.Machine;
import altstack.recording.Numbers;
import altstack.recording.Programs;
import altstack.recording.Recording;
import altstack.recording.UnavailableException;
import altstack.replay.Replay;
import altstack.script.Course;
import altstack.tracer.Tracer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;

/// Tries each part for real, because a program or library can be installed and still not work.
final class DoctorCommand implements Subcommand {
    private static final System.Logger LOG = System.getLogger(DoctorCommand.class.getName());

    private final Terminal terminal;

    DoctorCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Usage usage() {
        return new Usage("doctor", Operands.NONE, "Says what works on this machine, and how to mend what does not.");
    }

    @Override
    public int run(Arguments arguments) {
        report("Java", true, Runtime.version() + " in " + System.getProperty("java.home"));
        boolean lab = lab();
        report(
                "Window",
                Desktop.whyNoWindow().isEmpty(),
                Desktop.whyNoWindow().orElse("there is a display, and the libraries to draw on it"));
        Optional<String> noTracer = Tracer.obstacle();
        report("Tracer", noTracer.isEmpty(), noTracer.orElse("a test program was traced"));
        if (noTracer.isEmpty()) {
            boolean names = Tracer.hasSymbols();
            report(
                    "libdw",
                    names,
                    names
                            ? "names the frames of traced programs"
                            : "missing, so traced frames show as module+offset. " + Programs.howToInstall("libdw1"));
        }
        fonts();
        ffmpeg();
        gcc();
        return lab ? Exit.SUCCESS : Exit.UNAVAILABLE;
    }

    private boolean lab() {
        try {
            Recording run = Lab.record(Course.get("first-delivery").script());
            Machine machine = run.header().machine();
            Report report = Report.of(new Replay(run));
            boolean works = report.failures().isEmpty() && !report.deliveries().isEmpty();
            report("Machine", true, machine.kernel() + ", " + machine.cpu() + ", " + machine.libc());
            report(
                    "Lab",
                    works,
                    works
                            ? "a real signal ran on a real alternate stack. The kernel's frame took "
                                    + Numbers.bytes(
                                            report.deliveries().getFirst().frameBytes()) + "; _SC_MINSIGSTKSZ is "
                                    + Numbers.grouped(machine.scMinsigstksz()) + " and _SC_SIGSTKSZ is "
                                    + Numbers.grouped(machine.scSigstksz())
                            : "a test signal was not delivered as expected. See \"altstack run first-delivery\"");
            return works;
        } catch (UnavailableException | InputException e) {
            report("Lab", false, Failures.report(e) + ". Lessons still play from their recordings");
            return false;
        }
    }

    private void fonts() {
        try {
            Java2dRenderer.loadFonts();
            report("Fonts", true, "text can be drawn in exported pictures and video");
        } catch (UnavailableException e) {
            report("Fonts", false, Failures.report(e));
        }
    }

    private void ffmpeg() {
        try {
            Ffmpeg ffmpeg = Ffmpeg.find();
            report(
                    "ffmpeg",
                    true,
                    ffmpeg.program() + " writes MP4 video, as "
                            + ffmpeg.encoder().codec() + " with "
                            + ffmpeg.encoder().ffmpegName());
        } catch (UnavailableException e) {
            report("ffmpeg", false, Failures.report(e));
        }
    }

    private void gcc() {
        Path gcc = Programs.find("gcc").orElse(null);
        String cure = Programs.howToInstall("gcc libc6-dev");
        if (gcc == null) {
            report("gcc", false, "missing. It compiles C programs. " + cure);
        } else if (findsCHeaders(gcc)) {
            report("gcc", true, gcc + " compiles C programs");
        } else {
            report("gcc", false, gcc + " cannot compile a program that includes signal.h. " + cure);
        }
    }

    /// Distributions package the C library's headers apart from the compiler.
    private static boolean findsCHeaders(Path gcc) {
        try {
            Process compiler = new ProcessBuilder(
                            gcc.toString(), "-fsyntax-only", "-include", "signal.h", "-x", "c", "-")
                    .redirectErrorStream(true)
                    .start();
            compiler.getOutputStream().close();
            LOG.log(
                    DEBUG,
                    "gcc printed: " + new String(compiler.getInputStream().readAllBytes(), UTF_8));
            return compiler.onExit().join().exitValue() == 0;
        } catch (IOException e) {
            LOG.log(DEBUG, "gcc could not be run", e);
            return false;
        }
    }

    private void report(String part, boolean works, String text) {
        terminal.paragraph("%-8s%-9s".formatted(works ? "ok" : "no", part), text);
    }
}
