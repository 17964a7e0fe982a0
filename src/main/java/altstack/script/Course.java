package altstack.script;

import altstack.recording.Assets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/// The lessons that ship with AltStack, in the order of `assets/lessons/course.txt`.
public final class Course {
    private static final List<Lesson> LESSONS = read();

    private Course() {}

    public static List<Lesson> lessons() {
        return LESSONS;
    }

    /// Finds a lesson by its id, such as `nesting`, or by its number in the course.
    public static Optional<Lesson> find(String name) {
        return LESSONS.stream()
                .filter(lesson -> lesson.id().equalsIgnoreCase(name)
                        || Integer.toString(lesson.number()).equals(name))
                .findFirst();
    }

    public static Lesson get(String id) {
        return find(id).orElseThrow(() -> new IllegalArgumentException("there is no lesson " + id));
    }

    private static List<Lesson> read() {
        List<Lesson> lessons = new ArrayList<>();
        String chapter = "";
        for (String line :
                Assets.text("lessons/course.txt").lines().map(String::strip).toList()) {
            if (line.startsWith("chapter ")) {
                chapter = line.substring("chapter ".length());
            } else if (!line.isEmpty() && !line.startsWith("#")) {
                String[] ids = line.split(" +", 2);
                lessons.add(new Lesson(lessons.size() + 1, chapter, ids[0], ids.length > 1 ? ids[1] : null));
            }
        }
        return List.copyOf(lessons);
    }
}
