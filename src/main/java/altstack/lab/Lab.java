package altstack.lab;

import altstack.linux.Libc;
import altstack.linux.Machines;
import altstack.linux.NativeParts;
import altstack.recording.Event;
import altstack.recording.Event.Asked;
import altstack.recording.Event.Concluded;
import altstack.recording.Event.Ended;
import altstack.recording.Event.Said;
import altstack.recording.Header;
import altstack.recording.InputException;
import altstack.recording.Machine;
import altstack.recording.Outcome;
import altstack.recording.Recording;
import altstack.recording.Signal;
import altstack.recording.ThreadState;
import altstack.recording.UnavailableException;
import altstack.script.Command;
import altstack.script.Script;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/// One run: a fresh host process, and the record of what a script has made it do.
///
/// A lab is used by one thread at a time. Nothing that a script does makes it throw or hang: the
/// end of the host is an event like any other.
public final class Lab implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    private final HostLink host;
    private final Machine machine;
    private final Regions regions;
    private final LabRecorder recorder;
    private final CommandExecutor executor;
    private final List<Command.Answer> answers = new ArrayList<>();
    private boolean asked;
    private int linesRun;

    private Lab(HostLink host) {
        this.host = host;
        machine = Machines.describe(
                (function, argument) -> host.helper().call(function, argument).value(), host::string);
        regions = new Regions(host, machine.pageSize());
        Threads threads = new Threads(host, machine.pageSize());
        recorder = new LabRecorder(regions, threads);
        executor = new CommandExecutor(host, machine, regions, threads, recorder);
    }

    /// Starts a host and waits until it is warm.
    public static Lab start() throws UnavailableException {
        return start(PATIENCE);
    }

    /// @param patience how long a command may take before the host counts as hung
    public static Lab start(Duration patience) throws UnavailableException {
        NativeParts.require();
        boolean cached = Files.isRegularFile(HostProcess.cache()) && Files.isRegularFile(NativeParts.classes());
        return start(patience, cached ? List.of("-XX:AOTCache=" + HostProcess.cache()) : List.of());
    }

    /// Runs a script in a host that then writes the ahead-of-time cache for all later ones.
    public static void train(Script script) throws UnavailableException, InputException {
        NativeParts.require();
        try (Lab lab = start(PATIENCE, List.of("-XX:AOTCacheOutput=" + HostProcess.cache()))) {
            lab.run(script);
            lab.host.process().awaitExit();
        } catch (IOException e) {
            throw InputException.of(HostProcess.cache(), "write", e);
        }
    }

    private static Lab start(Duration patience, List<String> options) throws UnavailableException {
        HostProcess process = new HostProcess(patience, options);
        try {
            return new Lab(new HostLink(process));
        } catch (IOException | RuntimeException e) {
            process.close();
            throw new UnavailableException("the lab's process did not start: " + e.getMessage());
        }
    }

    /// Runs a whole script in a host of its own, and lets the process exit.
    public static Recording record(Script script) throws UnavailableException, InputException {
        try (Lab lab = start()) {
            lab.run(script);
            lab.finish();
            return lab.recording(script);
        }
    }

    public Machine machine() {
        return machine;
    }

    public long pid() {
        return host.process().pid();
    }

    /// Whether it can take another command.
    public boolean isLive() {
        return recorder.outcome() == null && host.process().isAlive();
    }

    /// Completes when the host has gone. If no command killed it, [#noticeEnd()] records that.
    public CompletableFuture<?> onExit() {
        return host.process().onExit();
    }

    public Recording recording(Script script) {
        return new Recording(new Header(machine, script.title(), script.text()), recorder.entries());
    }

    /// Runs the lines that have not run yet, so a script may grow between calls.
    ///
    /// @throws InputException at the first line that cannot be run. What came before it stays recorded.
    public void run(Script script) throws InputException {
        for (Script.Line line : script.lines().subList(linesRun, script.lines().size())) {
            recorder.atLine(line.number());
            try {
                run(line.command());
            } catch (InputException e) {
                throw e.at(script.name(), line.number());
            }
            linesRun++;
        }
    }

    private void run(Command command) throws InputException {
        switch (command) {
            case Command.Deed deed -> act(deed);
            case Command.Expect expect -> tell(evaluator().check(expect.condition()));
            case Command.Answer answer -> answers.add(answer);
            case Command.Prose(Command.Prose.Kind kind, String words) -> {
                switch (kind) {
                    case SAY -> tell(new Said(words));
                    case TAKEAWAY -> tell(new Concluded(words));
                    case ASK -> {
                        asked = true;
                        answers.clear();
                        tell(new Asked(words));
                    }
                    case TITLE -> {
                        // The header has it.
                    }
                }
            }
        }
    }

    private void act(Command.Deed deed) throws InputException {
        if (recorder.outcome() instanceof Outcome outcome) {
            throw new InputException(
                    "\"" + deed.text() + "\" cannot run, because the process has ended (" + outcome + ").");
        }
        recorder.beginDeed();
        survive(() -> executor.perform(deed));
        if (asked) {
            asked = false;
            tell(evaluator().settle(answers, deed));
        }
    }

    /// Lets a process that is still there exit with status 0.
    public void finish() {
        end(Libc._EXIT);
    }

    /// Kills a process that is still there, and records why.
    public void stop(String why) {
        if (recorder.outcome() == null) {
            recorder.atLine(0);
            tell(host.process().abandon(why).ending());
        }
    }

    /// Records the end of a host that something outside the script has killed.
    public void noticeEnd() {
        end(Libc.GETTID);
    }

    private void end(Libc lastCall) {
        if (recorder.outcome() == null) {
            recorder.atLine(0);
            try {
                host.helper().call(lastCall, 0);
            } catch (HostDiedException gone) {
                tell(gone.ending());
            }
        }
    }

    private interface Exchange {
        void run() throws InputException;
    }

    private void survive(Exchange exchange) throws InputException {
        try {
            exchange.run();
            recorder.noteWear();
        } catch (RuntimeException e) {
            HostDiedException gone = e instanceof HostDiedException known
                    ? known
                    : host.process().abandon("the lab lost track of it (" + e.getMessage() + ")");
            tell(named(gone.ending()));
            recorder.noteWear();
        }
    }

    /// The kernel tells only a waiting parent which signal stopped a process, but just one can be due.
    private Ended named(Ended ending) {
        ThreadState state = recorder.state(executor.thread());
        return state.pending().without(state.blocked()).signals().stream()
                .filter(signal -> signal.byDefault() == Signal.Default.STOP
                        && HostProcess.STOPPED.equals(ending.outcome().stopped()))
                .map(signal -> new Ended(Outcome.stoppedBy(signal), ""))
                .findFirst()
                .orElse(ending);
    }

    private void tell(Event event) {
        recorder.add(executor.thread(), event, null);
    }

    private ConditionEvaluator evaluator() {
        return new ConditionEvaluator(recorder, regions, executor.thread());
    }

    @Override
    public void close() {
        host.close();
    }
}
