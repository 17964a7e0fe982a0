package altstack.cli;

import altstack.lab.Lab;
import altstack.recording.InputException;
import altstack.recording.UnavailableException;
import altstack.script.Course;
import altstack.script.Lesson;
import altstack.ui.Launcher;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;

/// Does a little of everything, so that the JVM that runs it can write an ahead-of-time cache.
/// The build runs it once. A part that this machine cannot do is simply left out of the cache.
public final class Training {
    private Training() {}

    /// @param args `window` or `commands`, and an empty folder to work in
    public static void main(String[] args) {
        SilentLog.install();
        Path scratch = Path.of(args[1]);
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        Terminal terminal = new Terminal(nowhere, nowhere, false);
        Lesson lesson = Course.get("nesting");
        try {
            if (args[0].equals("window")) {
                Main.run(terminal, "open", "--help");
                Launcher.train(lesson, scratch);
            } else {
                commands(lesson, scratch).forEach(command -> Main.run(terminal, command.toArray(String[]::new)));
                Lab.train(lesson.script());
            }
        } catch (UnavailableException | InputException e) {
            System.err.println("left out of the cache: " + e.getMessage());
        }
        System.exit(Exit.FINE);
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
                List.of("report", recording));
    }
}
