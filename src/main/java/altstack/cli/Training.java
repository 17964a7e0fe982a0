package altstack.cli;

import altstack.lab.Lab;
import altstack.recording.AtomicFile;
import altstack.recording.InputException;
import altstack.recording.UnavailableException;
import altstack.script.Course;
import altstack.script.Gallery;
import altstack.script.Lesson;
import altstack.ui.Launcher;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;

/// The training run for an ahead-of-time (AOT) cache, which makes later starts faster.
///
/// The JVM caches the classes that this run loads, so it uses each common feature once. `src/main/sh/jvm.sh` starts
/// it after a build. A feature that this machine cannot run is left out of the cache, and the build's log says so.
public final class Training {
    private Training() {}

    /// @param args `window` or `commands`, and an empty folder to work in
    public static void main(String[] args) {
        DebugLog.silenceByDefault();
        Path scratch = Path.of(args[1]);
        Terminal terminal = new Terminal(
                new PrintWriter(Writer.nullWriter()), Terminal.ofProcess().err(), false);
        Lesson lesson = Course.get("nesting");
        try {
            if (args[0].equals("window")) {
                Main.run(terminal, "open", "--help");
                Launcher.train(lesson, scratch);
            } else {
                AtomicFile.write(scratch.resolve(Gallery.MODEL), Gallery.text(Gallery.MODEL));
                commands(lesson, scratch).forEach(command -> Main.run(terminal, command.toArray(String[]::new)));
                Lab.train(lesson.script());
            }
        } catch (UnavailableException | InputException e) {
            System.err.println("left out of the cache: " + e.getMessage());
        }
        System.exit(Exit.SUCCESS);
    }

    private static List<List<String>> commands(Lesson lesson, Path scratch) {
        String recording = scratch.resolve("run.altstack").toString();
        return List.of(
                List.of("run", "overflow-dies"),
                List.of("run", lesson.id(), "--json", "-o", recording),
                List.of("export", recording, "-o", scratch.resolve("x.html").toString()),
                List.of("export", recording, "-o", scratch.resolve("x.svg").toString()),
                List.of("export", recording, "-o", scratch.resolve("x.c").toString()),
                List.of("trace", "-o", recording, "--", scratch.resolve("x.c").toString()),
                List.of("trace", "--", scratch.resolve(Gallery.MODEL).toString()),
                List.of("report", recording));
    }
}
