package altstack.support;

import altstack.lab.Lab;
import altstack.lab.Labs;
import altstack.lab.Lessons;
import altstack.linux.NativeParts;
import altstack.recording.Entry;
import altstack.recording.Event;
import altstack.recording.InputException;
import altstack.recording.Recording;
import altstack.recording.UnavailableException;
import altstack.replay.Replay;
import altstack.replay.Step;
import altstack.script.Course;
import altstack.script.Lesson;
import altstack.script.Script;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/// Runs on the real kernel, shared between tests.
public final class Real {
    private static final Labs LABS = new Labs();
    private static Map<String, Recording> course;

    private Real() {}

    public static Lab lab() {
        try {
            return LABS.take();
        } catch (UnavailableException e) {
            throw new AssertionError(e);
        }
    }

    public static Script script(String... lines) {
        try {
            return Script.parse("test.lab", String.join("\n", lines));
        } catch (InputException e) {
            throw new AssertionError(e);
        }
    }

    /// Runs the lines, and leaves the process as they left it.
    public static Replay run(String... lines) {
        Script script = script(lines);
        try (Lab lab = lab()) {
            lab.run(script);
            return new Replay(lab.recording(script));
        } catch (InputException e) {
            throw new AssertionError(e);
        }
    }

    /// Runs every line that the lab accepts, drops the others, and lets the process exit. A property
    /// that uses this must show with [Exercised] that enough was left to test.
    public static Recording runWhatIsValid(List<String> lines, BiConsumer<Lab, Recording> afterEach) {
        List<String> kept = new ArrayList<>();
        try (Lab lab = lab()) {
            for (String line : lines) {
                kept.add(line);
                try {
                    Script script = Script.parse("test.lab", String.join("\n", kept));
                    lab.run(script);
                    afterEach.accept(lab, lab.recording(script));
                } catch (InputException e) {
                    kept.removeLast();
                }
            }
            lab.finish();
            return lab.recording(script(kept.toArray(String[]::new)));
        }
    }

    public static Recording runWhatIsValid(List<String> lines) {
        return runWhatIsValid(lines, (_, _) -> {});
    }

    public static synchronized Replay lesson(String id) {
        try {
            course = course != null ? course : Lessons.record(lessonIds());
        } catch (UnavailableException e) {
            throw new AssertionError(e);
        }
        return new Replay(course.get(id));
    }

    public static List<String> lessonIds() {
        return Course.lessons().stream().map(Lesson::id).toList();
    }

    public static <T extends Event> List<T> events(Replay replay, Class<T> type) {
        return replay.recording().entries().stream()
                .map(Entry::event)
                .filter(type::isInstance)
                .map(type::cast)
                .toList();
    }

    public static Step last(Replay replay) {
        return replay.step(replay.last());
    }

    /// What the independent C program measures for an alternate stack of that size.
    public static Map<String, Long> witness(long size) {
        return Shell.run(NativeParts.file("frames"), size).values();
    }

    /// For a test that is about to move the native parts out from under a starting host.
    public static void awaitSpare() throws UnavailableException {
        LABS.awaitSpare();
    }
}
