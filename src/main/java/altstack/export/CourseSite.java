package altstack.export;

import static java.util.stream.Collectors.joining;

import altstack.analysis.Study;
import altstack.diagram.Theme;
import altstack.recording.AtomicFile;
import altstack.recording.InputException;
import altstack.script.Course;
import altstack.script.Lesson;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;

/// The whole course as a static site, from the recordings that ship with the lessons.
public final class CourseSite {
    private static final String TITLE = "sigaltstack: a course";

    private CourseSite() {}

    public static void write(Path folder, Theme theme, DoubleConsumer progress) throws InputException {
        List<Lesson> lessons = Course.lessons();
        try (AtomicFile.Batch files = new AtomicFile.Batch()) {
            files.createFolder(folder);
            for (Lesson lesson : lessons) {
                String links = link("index", "All lessons")
                        + Course.find(Integer.toString(lesson.number() + 1))
                                .map(next -> link(next.id(), "Next: " + next.title()))
                                .orElse("");
                files.write(
                        folder.resolve(lesson.id() + ".html"),
                        Page.of(Storyboard.of(Study.of(lesson.recorded())), theme, links, _ -> {}));
                progress.accept((double) lesson.number() / lessons.size());
            }
            files.write(folder.resolve("index.html"), Page.frame(TITLE, theme, index(lessons)));
            files.commit();
        }
    }

    private static String index(List<Lesson> lessons) {
        StringBuilder html = new StringBuilder("<main class=\"course\"><h1>" + TITLE
                + "</h1>\n<p>Every address, size and flag in these lessons was captured from a running process.</p>\n");
        lessons.stream()
                .collect(Collectors.groupingBy(Lesson::chapter, LinkedHashMap::new, Collectors.toList()))
                .forEach((chapter, members) -> html.append(members.stream()
                        .map(lesson -> "<li>" + link(lesson.id(), lesson.title()) + "</li>\n")
                        .collect(joining(
                                "",
                                "<h2>" + Markup.text(chapter) + "</h2>\n<ol start=\""
                                        + members.getFirst().number() + "\">\n",
                                "</ol>\n"))));
        return html.append("</main>").toString();
    }

    private static String link(String page, String text) {
        return "<a href=\"" + page + ".html\">" + Markup.text(text) + "</a>";
    }
}
