package altstack.ui.export;

import altstack.diagram.SlideLayout;
import altstack.diagram.Theme;
import altstack.export.Format;
import altstack.export.Screen;
import altstack.runs.Run;
import altstack.ui.controls.Controls;
import altstack.ui.controls.PictureView;
import altstack.ui.playback.RunStep;
import altstack.ui.services.Messages;
import altstack.ui.session.Session;
import java.util.stream.Stream;
import javafx.collections.FXCollections;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Label;
import javafx.scene.control.ProgressBar;
import javafx.scene.control.Spinner;
import javafx.scene.control.TextArea;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import javafx.util.StringConverter;
import javafx.util.converter.IntegerStringConverter;
import org.jspecify.annotations.Nullable;

/// The Export dialog: the format, size, theme and steps, and a preview in which a step's caption can be reworded.
public final class ExportView extends HBox {
    private final ExportViewModel exports;
    private final Messages messages;
    private final Run run;
    private final ComboBox<Format> format =
            Controls.withId("export-format", new ComboBox<>(FXCollections.observableArrayList(Format.values())));
    private final ComboBox<String> size = Controls.withId(
            "export-size",
            new ComboBox<>(FXCollections.observableArrayList("3840x2160", "1920x1080", "1280x720", "960x540")));
    private final ComboBox<Theme> theme = new ComboBox<>(FXCollections.observableArrayList(Theme.values()));
    private final Spinner<Integer> first;
    private final Spinner<Integer> last;
    private final Spinner<Integer> step;
    private final TextArea caption = Controls.withId("export-caption", new TextArea());
    private final PictureView preview =
            Controls.withId("export-preview", Controls.styled(new PictureView(), "preview"));
    private final Label result = Controls.withId("export-result", Controls.paragraph(""));

    private final Button replace = Controls.withId("export-replace", Controls.button("Replace", "", () -> {}));

    public ExportView(Session session, ExportViewModel exports) {
        replace.setVisible(false);
        this.exports = exports;
        messages = session.messages();
        RunStep now = session.playback().runStep();
        run = now.run();
        getStyleClass().addAll("columns", "export");
        ExportViewModel.Request defaultRequest = exports.defaultRequest();
        first = steps("export-first", defaultRequest.first());
        last = steps("export-last", defaultRequest.last());
        step = steps("export-step", now.index());
        theme.setValue(defaultRequest.theme());
        theme.setConverter(new StringConverter<>() {
            @Override
            public String toString(@Nullable Theme value) {
                return value == null ? "" : value.label();
            }

            @Override
            public Theme fromString(String label) {
                return Theme.named(label).orElse(Theme.DARK);
            }
        });
        size.setEditable(true);
        format.setValue(defaultRequest.format());
        format.valueProperty().subscribe(chosen -> {
            Screen screen = Screen.usualFor(chosen, Theme.DARK);
            size.setValue(
                    chosen == defaultRequest.format() && !defaultRequest.size().isEmpty()
                            ? defaultRequest.size()
                            : screen.width() + "x" + screen.height());
            size.setDisable(chosen == Format.HTML || chosen == Format.VTT || chosen == Format.C);
        });
        caption.setWrapText(true);
        caption.setPrefRowCount(3);
        caption.setAccessibleText("This step's caption");
        step.valueProperty()
                .subscribe(index -> caption.setText(exports.storyboard(run)
                        .caption(run.replay().step(index))
                        .toString()));
        caption.textProperty().subscribe(() -> {
            exports.reword(step.getValue(), caption.getText());
            showPreview();
        });
        Stream.of(theme.valueProperty(), step.valueProperty()).forEach(value -> value.subscribe(this::showPreview));
        preview.onResize(this::showPreview);
        getChildren()
                .addAll(
                        choices(),
                        Controls.styled(
                                new VBox(
                                        preview,
                                        Controls.styled(
                                                new HBox(Controls.label("Reword the caption of step"), step), "row"),
                                        caption),
                                "export-column"));
    }

    private Spinner<Integer> steps(String id, int value) {
        Spinner<Integer> spinner =
                Controls.withId(id, new Spinner<>(0, run.replay().last(), value));
        spinner.setEditable(true);
        spinner.getValueFactory().setConverter(new IntegerStringConverter() {
            @Override
            public Integer fromString(String text) {
                return text.strip().matches("\\d{1,7}") ? Integer.valueOf(text.strip()) : spinner.getValue();
            }
        });
        return spinner;
    }

    private Node choices() {
        GridPane grid = Controls.styled(new GridPane(), "table");
        grid.addRow(0, Controls.label("Format"), format);
        grid.addRow(1, Controls.label("Size"), size);
        grid.addRow(2, Controls.label("Theme"), theme);
        grid.addRow(3, Controls.label("Steps"), Controls.styled(new HBox(first, Controls.label("to"), last), "row"));
        Button only = Controls.withId(
                "export-only",
                Controls.styled(
                        Controls.button(
                                "Only the step in the preview",
                                "",
                                () -> Stream.of(first, last)
                                        .forEach(end -> end.getValueFactory().setValue(step.getValue()))),
                        "compact"));
        grid.add(only, 1, 4);
        Button start = Controls.withId(
                "export-start", Controls.styled(Controls.button("Export…", "", this::start), "primary"));
        Button cancel =
                Controls.withId("export-cancel", Controls.button("Cancel", "Stop, and write nothing", exports::cancel));
        ProgressBar bar = Controls.withId("export-progress", new ProgressBar());
        bar.progressProperty()
                .bind(exports.progressProperty().when(sceneProperty().isNotNull()));
        exports.queue().pendingProperty().when(sceneProperty().isNotNull()).subscribe(pending -> {
            start.setDisable(pending.intValue() > 0);
            Stream.of(cancel, bar).forEach(node -> node.setVisible(pending.intValue() > 0));
        });
        return Controls.styled(
                new VBox(grid, Controls.styled(new HBox(start, bar, cancel), "row"), result, replace),
                "export-column",
                "export-choices");
    }

    private void showPreview() {
        preview.show(SlideLayout.of(
                exports.storyboard(run).slide(run.replay().step(step.getValue())),
                theme.getValue(),
                SlideLayout.WIDTH,
                SlideLayout.HEIGHT));
    }

    private void start() {
        clearResult();
        exports.start(
                new ExportViewModel.Request(
                        format.getValue(),
                        size.getEditor().getText(),
                        theme.getValue(),
                        first.getValue(),
                        last.getValue()),
                this::finished,
                this::ask);
    }

    private void clearResult() {
        result.setText("");
        replace.setVisible(false);
    }

    private void ask(String question, Runnable goAhead) {
        result.setText(question);
        replace.setVisible(true);
        replace.setOnAction(_ -> {
            clearResult();
            goAhead.run();
        });
    }

    /// If the dialog was closed while the export went on, the result is shown as a message.
    private void finished(String words) {
        result.setText(words);
        if (getScene() == null) {
            messages.showInfo(words);
        }
    }
}
