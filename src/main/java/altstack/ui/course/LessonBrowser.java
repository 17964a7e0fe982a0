package altstack.ui.course;

import altstack.script.Course;
import altstack.script.Lesson;
import altstack.ui.controls.Controls;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.ProgressBar;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;

/// The course by chapters, with a tick beside each lesson that has been finished.
public final class LessonBrowser extends VBox {
    private static final int CHAPTERS_PER_COLUMN = 2;

    public LessonBrowser(CourseViewModel course, Runnable close) {
        getStyleClass().add("lessons");
        HBox columns = Controls.styled(new HBox(), "columns");
        VBox column = new VBox();
        int chapters = 0;
        String chapter = "";
        for (Lesson lesson : Course.lessons()) {
            if (!lesson.chapter().equals(chapter)) {
                chapter = lesson.chapter();
                if (chapters++ % CHAPTERS_PER_COLUMN == 0) {
                    column = Controls.styled(new VBox(), "column");
                    columns.getChildren().add(column);
                }
                column.getChildren().add(Controls.label(chapter, "chapter"));
            }
            column.getChildren().add(entry(course, lesson, close));
        }
        long finished = Course.lessons().stream().filter(course::isFinished).count();
        ProgressBar bar = new ProgressBar((double) finished / Course.lessons().size());
        Label count = Controls.withId(
                "finished", Controls.label(finished + " of " + Course.lessons().size() + " finished", "muted"));
        getChildren().addAll(Controls.styled(new HBox(bar, count), "row"), columns);
    }

    private static Button entry(CourseViewModel course, Lesson lesson, Runnable close) {
        boolean finished = course.isFinished(lesson);
        Button button = Controls.withId(
                "lesson-" + lesson.id(),
                Controls.styled(
                        Controls.button(lesson.title(), "", () -> {
                            close.run();
                            course.open(lesson);
                        }),
                        "entry"));
        button.setGraphic(Controls.label(finished ? "✓" : Integer.toString(lesson.number()), "badge"));
        button.setMaxWidth(Double.MAX_VALUE);
        button.setAccessibleText(lesson.title() + (finished ? ", finished" : ""));
        Controls.setState(button, "finished", finished);
        Controls.setState(button, "selected", course.isOnShow(lesson));
        return button;
    }
}
