package altstack.ui.model;

import static java.util.stream.Collectors.joining;

import altstack.lab.Lab;
import altstack.lab.Labs;
import altstack.recording.Event.Asked;
import altstack.recording.Event.Ended;
import altstack.recording.InputException;
import altstack.recording.Outcome;
import altstack.recording.Recording;
import altstack.recording.RecordingFile;
import altstack.recording.UnavailableException;
import altstack.replay.Mark;
import altstack.replay.Slot;
import altstack.replay.Step;
import altstack.script.Command;
import altstack.script.CommandParser;
import altstack.script.Input;
import altstack.script.Lesson;
import altstack.script.Script;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// Makes runs, and keeps the host of the latest one alive so that it can be continued.
///
/// It blocks, so the session calls it from one background thread.
public final class Bench implements AutoCloseable {

    /// @param refusal why the script did not get to its end, if it did not
    public record Result(Run run, @Nullable InputException refusal) {}

    private static final int DEEPEST_INDENT = 6;

    private final Labs labs = new Labs();
    private @Nullable Lab lab;
    private @Nullable Run live;
    private volatile Runnable onHostExit = () -> {};

    /// Is told, on some other thread, whenever a host has gone.
    void onHostExit(Runnable listener) {
        onHostExit = listener;
    }

    public Labs labs() {
        return labs;
    }

    public Result open(Input input) throws InputException, UnavailableException {
        return switch (input) {
            case Input.OfLesson(Lesson lesson) -> new Result(lesson(lesson), null);
            case Input.OfScript(Script script) ->
                start(script, recording -> Run.of(nameOf(script), Run.Origin.LIVE, null, recording));
            case Input.OfProgram(Path file) ->
                throw new InputException(file.toString(), 0, "this is a program. Open it and press Run first.");
            case Input.OfRecording(String file, RecordingFile.Contents contents) -> {
                String title = contents.recording().header().title();
                Run run = Run.of(
                        (title.isEmpty() ? new File(file).getName() : title)
                                + (contents.damage() == null ? "" : " (damaged)"),
                        Run.Origin.RECORDED,
                        null,
                        contents.recording());
                yield new Result(run, contents.damage() == null ? null : new InputException(contents.damage()));
            }
        };
    }

    /// Live where that is possible, and otherwise from the recording that ships with it.
    public Run lesson(Lesson lesson) {
        String name = lesson.number() + " · " + lesson.title();
        try {
            return start(lesson.script(), recording -> Run.of(name, Run.Origin.LIVE, lesson, recording))
                    .run();
        } catch (UnavailableException e) {
            return Run.of(name, Run.Origin.RECORDED, lesson, lesson.recorded());
        }
    }

    private static String nameOf(Script script) {
        return !script.title().isEmpty()
                ? script.title()
                : script.name().isEmpty() ? "Lab" : new File(script.name()).getName();
    }

    Result rerun(Run original, Script script) throws UnavailableException {
        return start(script, recording -> original.branch(nameOf(script) + " (edited)", recording));
    }

    private Result start(Script script, Function<Recording, Run> naming) throws UnavailableException {
        Lab fresh = freshLab();
        InputException refusal = attempt(fresh, script);
        live = naming.apply(fresh.recording(script));
        return new Result(live, refusal);
    }

    /// The latest version of a run, which may have grown since the window last heard.
    Run latest(Run run) {
        return live != null && (live.id() == run.id() || live.parent() == run.id()) ? live : run;
    }

    /// Carries out commands after a step. From any step but the last, that takes a fresh host and makes a branch.
    Result act(Run run, int index, List<String> commands) throws InputException, UnavailableException {
        if (run.isTraced()) {
            throw new InputException("A traced program takes no commands. Open a lesson or a lab to try things.");
        }
        Step step = run.replay().step(index);
        if (step.process().ending() instanceof Ended(Outcome outcome, var _)
                && commands.stream().anyMatch(Bench::isDeed)) {
            throw new InputException(
                    "The process has ended (" + outcome + "). Step back and try something else, or start a new lab.");
        }
        String kept = scriptThrough(run, step);
        Script script = parse(kept + indented(commands, step));
        boolean whole = index == run.replay().last() && kept.equals(run.script());
        Lab host = whole && lab != null && live != null && live.id() == run.id() ? lab : freshLab();
        InputException refusal = attempt(host, script);
        if (refusal != null) {
            if (refusal.line() <= kept.lines().count() + 1) {
                throw new InputException(refusal.reason());
            }
            script = parse(script.text()
                    .lines()
                    .limit(refusal.line() - 1L)
                    .map(line -> line + "\n")
                    .collect(joining()));
        }
        Recording recording = host.recording(script);
        boolean grows = whole && run.lesson() == null && run.origin() == Run.Origin.LIVE;
        live = grows ? run.grownTo(recording) : run.branch(baseName(run) + " · branch at step " + index, recording);
        return new Result(live, refusal == null ? null : new InputException(refusal.reason()));
    }

    private static boolean isDeed(String command) {
        try {
            return CommandParser.parse(command).orElse(null) instanceof Command.Deed;
        } catch (InputException e) {
            return false;
        }
    }

    private static String baseName(Run run) {
        return run.name().replaceFirst(" · branch at step \\d+$", "");
    }

    /// A lesson's open question is left behind, because its choices are about another command.
    private static String scriptThrough(Run run, Step step) throws InputException {
        Script script = parse(run.script());
        boolean last = step.index() == run.replay().last();
        int line = step.entry().line() == 0 && step.cause() != null
                ? step.cause().line()
                : step.entry().line();
        if (last
                && script.lines().stream()
                        .noneMatch(later -> later.number() > line && later.command() instanceof Command.Deed)) {
            return script.text();
        }
        return script.textThrough(step.event() instanceof Asked && !last ? line - 1 : line);
    }

    private static String indented(List<String> commands, Step step) {
        long depth = step.thread().frames().stream()
                .filter(slot -> slot.kind() == Slot.Kind.CALL || slot.kind() == Slot.Kind.KERNEL)
                .count();
        return commands.stream()
                .map(command -> "  ".repeat(Math.clamp(depthOf(command, depth), 0, DEEPEST_INDENT)) + command + "\n")
                .collect(joining());
    }

    private static long depthOf(String command, long depth) {
        return command.equals("longjmp") ? 0 : command.equals("return") ? depth - 1 : depth;
    }

    private static Script parse(String text) throws InputException {
        try {
            return Script.parse("", text);
        } catch (InputException e) {
            throw new InputException(e.reason());
        }
    }

    private static @Nullable InputException attempt(Lab host, Script script) {
        try {
            host.run(script);
            return null;
        } catch (InputException e) {
            return e;
        }
    }

    private Lab freshLab() throws UnavailableException {
        Lab fresh = labs.take();
        if (lab != null) {
            lab.close();
        }
        lab = fresh;
        live = null;
        var _ = fresh.onExit().thenRun(() -> onHostExit.run());
        return fresh;
    }

    /// The live run with one more step, if its host has just been killed from outside.
    Optional<Run> noticeEnd() throws InputException {
        if (lab == null
                || live == null
                || lab.isLive()
                || live.replay().marks().stream().anyMatch(mark -> mark.kind() == Mark.Kind.END)) {
            return Optional.empty();
        }
        lab.noticeEnd();
        live = live.grownTo(lab.recording(parse(live.script())));
        return Optional.of(live);
    }

    @Override
    public void close() {
        labs.close();
        if (lab != null) {
            lab.close();
        }
    }
}
