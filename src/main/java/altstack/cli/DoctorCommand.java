package altstack.cli;

import altstack.analysis.Report;
import altstack.lab.Lab;
import altstack.recording.InputException;
import altstack.recording.Machine;
import altstack.recording.Numbers;
import altstack.recording.Programs;
import altstack.recording.Recording;
import altstack.recording.UnavailableException;
import altstack.replay.Replay;
import altstack.script.Course;
import altstack.tracer.Tracer;
import java.nio.file.Path;
import java.util.Optional;

final class DoctorCommand implements Subcommand {
    private final Terminal terminal;

    DoctorCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Usage usage() {
        return new Usage("doctor", "", "Says what works on this machine, and how to mend what does not.");
    }

    @Override
    public int run(Arguments arguments) {
        report("Java", true, Runtime.version() + " in " + System.getProperty("java.home"));
        boolean lab = lab();
        report(
                "Window",
                Desktop.obstacle().isEmpty(),
                Desktop.obstacle().orElse("there is a display, and the libraries to draw on it"));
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
        tool("ffmpeg", "writes MP4 video", "ffmpeg");
        tool("gcc", "compiles C programs", "gcc libc6-dev");
        return lab ? Exit.FINE : Exit.UNAVAILABLE;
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
                            : "a test signal went astray. See \"altstack run first-delivery\"");
            return works;
        } catch (UnavailableException | InputException e) {
            report("Lab", false, e.getMessage() + ". Lessons still play from their recordings");
            return false;
        }
    }

    private void tool(String name, String use, String packages) {
        Optional<Path> found = Programs.find(name);
        report(
                name,
                found.isPresent(),
                found.map(path -> path + " " + use)
                        .orElse("missing. It " + use + ". " + Programs.howToInstall(packages)));
    }

    private void report(String part, boolean works, String text) {
        terminal.paragraph("%-8s%-9s".formatted(works ? "ok" : "no", part), text);
    }
}
