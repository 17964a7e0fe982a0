package altstack.bench;

import static altstack.bench.Figures.print;
import static org.assertj.core.api.Assertions.assertThat;

import altstack.recording.Outcome;
import altstack.support.Real;
import altstack.support.Scripts;
import altstack.support.Traced;
import altstack.ui.program.ProgramViewModel;
import altstack.ui.services.Messages;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javafx.application.Platform;

/// 1,000 random lab sessions and 200 traces through one window. It fails on a hang, an internal error,
/// an orphan, a leaked descriptor or thread, or memory that keeps growing.
final class Soak {
    private static final int SESSIONS = 1000;
    private static final int SETTLED_AFTER = 250;
    private static final List<String> FATAL = List.of("raise KILL", "raise STOP", "raise ABRT", "raise TERM");
    private static final List<String> TRACES = List.of(
            "delivery", "flood 300", "threads 5", "jump 9", "unmap", "children", "exec_in_thread", "trap", "forever");

    private record Usage(long heap, double resident, int descriptors, int threads, long children) {
        static Usage now() throws InterruptedException {
            Thread.sleep(2000);
            System.gc();
            return new Usage(
                    Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory(),
                    Figures.megabytes(ProcessHandle.current().pid(), "VmRSS:"),
                    new File("/proc/self/fd").list().length,
                    new File("/proc/self/task").list().length,
                    ProcessHandle.current().descendants().count());
        }
    }

    private Soak() {}

    static void run(Path scratch) throws Exception {
        Puppet ui = new Puppet(scratch);
        List<String> errors = new CopyOnWriteArrayList<>();
        ui.perform(() -> ui.session()
                .messages()
                .currentProperty()
                .subscribe(message -> message.map(Messages.Message::text)
                        .filter(text -> text.contains("went wrong"))
                        .ifPresent(errors::add)));
        Random random = new Random(8);
        Usage settled = null;
        int fatal = 0;
        for (int session = 1; session <= SESSIONS; session++) {
            fatal += session(ui, random, session % 4 == 0, errors) ? 1 : 0;
            if (session % 5 == 0) {
                trace(ui, TRACES.get(random.nextInt(TRACES.size())));
            }
            settled = session == SETTLED_AFTER ? Usage.now() : settled;
            if (session % 100 == 0) {
                print(
                        "resident after " + session + " sessions",
                        Figures.megabytes(ProcessHandle.current().pid(), "VmRSS:"),
                        "MB",
                        "");
            }
        }
        Usage end = Usage.now();
        print("sessions that ended the process", fatal, "", "a third or more");
        print("heap after " + SETTLED_AFTER + " sessions", settled.heap / 1e6, "MB", "");
        print(
                "heap after " + SESSIONS + " sessions and 200 traces",
                end.heap / 1e6,
                "MB",
                "no more than a quarter larger");
        System.out.println("then " + settled + "\nnow  " + end);
        assertThat(errors).isEmpty();
        assertThat(end.heap).isLessThan(settled.heap * 5 / 4);
        assertThat(end.resident).isLessThan(settled.resident * 1.1);
        assertThat(end.descriptors).isLessThanOrEqualTo(settled.descriptors + 4);
        assertThat(end.threads).isLessThanOrEqualTo(settled.threads + 4);
        assertThat(end.children).as("one host and its spare").isLessThanOrEqualTo(2);
        System.out.println("The soak passed.");
    }

    /// @return whether the process ended
    private static boolean session(Puppet ui, Random random, boolean doomed, List<String> errors) throws Exception {
        ui.perform(ui.window.models().lab()::newLab);
        List<String> lines = Scripts.random(random);
        for (String line : Stream.concat(
                        lines.stream().limit(11), Stream.of(doomed ? FATAL.get(random.nextInt(FATAL.size())) : "query"))
                .toList()) {
            ui.perform(() -> ui.window.models().lab().runCommands(List.of(line)));
        }
        Outcome outcome = ui.session().run().report().outcome();
        if (String.valueOf(outcome.stopped()).matches(".*(no answer|lost track).*")) {
            errors.add(outcome + " in\n" + ui.session().run().script());
        }
        boolean ended = Real.last(ui.session().run().replay()).process().ending() != null;
        if (random.nextInt(10) == 0) {
            ui.perform(() -> ui.playback().seek(random.nextInt(5)));
            ui.perform(() -> ui.window.models().lab().runCommands(List.of("overflow")));
        }
        return ended;
    }

    private static void trace(Puppet ui, String arguments) throws Exception {
        ProgramViewModel programs = ui.window.models().programs();
        ui.picked = Traced.SUBJECT;
        ui.perform(ui.window.models().files()::open);
        if (arguments.equals("forever")) {
            CompletableFuture.delayedExecutor(300, TimeUnit.MILLISECONDS, Platform::runLater)
                    .execute(programs::stop);
        }
        ui.perform(() -> {
            programs.argumentsProperty().set(arguments);
            programs.run();
        });
        assertThat(ui.session().run().isTraced()).as(arguments).isTrue();
    }
}
