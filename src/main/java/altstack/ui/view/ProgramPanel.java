package altstack.ui.view;

import altstack.recording.Program;
import altstack.script.Gallery;
import altstack.ui.model.Moment;
import altstack.ui.model.ProgramDesk;
import altstack.ui.model.Session;
import altstack.ui.model.SourceRow;
import altstack.ui.model.Syntax;
import altstack.ui.model.Workspace;
import java.util.List;
import java.util.Optional;
import javafx.beans.binding.Bindings;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.ListView;
import javafx.scene.control.MenuButton;
import javafx.scene.control.SeparatorMenuItem;
import javafx.scene.control.TextField;
import javafx.scene.control.ToggleButton;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import javafx.scene.text.Text;
import org.jspecify.annotations.Nullable;

/// The left side for a user's program: its source, its output, and the way to run it.
final class ProgramPanel extends VBox {
    private final Session session;
    private final ProgramDesk desk;
    private final ListingView listing;
    private final ToggleButton stepsTab = Controls.named("source-tab", Controls.rigid(new ToggleButton("Source")));
    private final ToggleButton editTab = Controls.named("edit-tab", Controls.rigid(new ToggleButton("Edit")));
    private final StackPane body = new StackPane();
    private final FilterBar filters;
    private final Label executable = Controls.paragraph("", "muted", "notice");
    private final Label name = Controls.named("program-name", Controls.label("", "muted"));
    private @Nullable EditorView editor;
    private List<Object> listedFor = List.of();

    ProgramPanel(Workspace workspace, Look look) {
        session = workspace.session();
        desk = workspace.desk();
        getStyleClass().addAll("source-panel", "program");
        listing = Controls.named(
                "program-listing",
                new ListingView(
                        look,
                        session.playback()::seekLine,
                        "This program has no source to show. Compile it with -g, and keep its files where they were."));
        filters = new FilterBar(session.playback());
        Controls.tabs(this::update, stepsTab, editTab);

        HBox tabs = Controls.styled(
                new HBox(
                        stepsTab,
                        editTab,
                        name,
                        Controls.spring(),
                        Controls.named(
                                "open-program",
                                Controls.button(
                                        "Open…",
                                        "Open a C file or an executable, or drop one on the window",
                                        workspace.documents()::open)),
                        gallery()),
                "tabs");
        setVgrow(body, Priority.ALWAYS);
        body.setMinHeight(0);
        getChildren().addAll(tabs, body, filters, runner());

        session.playback()
                .momentProperty()
                .map(Moment::run)
                .subscribe(run -> stepsTab.setSelected(run.isTraced() || stepsTab.isSelected()));
        desk.nameProperty().subscribe(now -> {
            (now.isEmpty() ? stepsTab : editTab).setSelected(true);
            update();
        });
        desk.problemsProperty().subscribe(problems -> {
            if (editor != null) {
                editor.mark(problems);
            }
            editTab.setSelected(editTab.isSelected()
                    || problems.stream().anyMatch(problem -> !problem.reason().startsWith("warning")));
        });
        desk.editing().openProperty().subscribe(this::update);
        session.playback().momentProperty().subscribe(_ -> update());
    }

    private MenuButton gallery() {
        MenuButton menu = Controls.named("gallery", Controls.rigid(new MenuButton("Gallery")));
        menu.getItems()
                .addAll(
                        Controls.item("A new, empty program", desk::writeNew),
                        Controls.item("A crash handler to copy", () -> desk.openExample(Gallery.MODEL)),
                        new SeparatorMenuItem());
        Gallery.mistakes()
                .forEach((finding, mistake) -> menu.getItems()
                        .add(Controls.submenu(
                                mistake + "  (" + finding + ")",
                                Controls.item("Broken", () -> desk.openExample(Gallery.broken(finding))),
                                Controls.item("Mended", () -> desk.openExample(Gallery.mended(finding))))));
        return menu;
    }

    private Node runner() {
        TextField arguments = Controls.named("arguments", new TextField());
        arguments.setPromptText("arguments");
        arguments.setAccessibleText("The program's arguments");
        arguments.textProperty().bindBidirectional(desk.argumentsProperty());
        arguments.setOnAction(_ -> desk.run());
        HBox.setHgrow(arguments, Priority.ALWAYS);
        Button run = Controls.named(
                "run-program",
                Controls.styled(Controls.button("Run", "Run it under the tracer (Ctrl+Enter)", desk::run), "primary"));
        Button stop = Controls.named(
                "stop-program", Controls.button("Stop", "End it, and keep what was captured", desk::stop));
        run.disableProperty()
                .bind(desk.background()
                        .pendingProperty()
                        .greaterThan(0)
                        .or(desk.nameProperty().isEmpty()));
        stop.disableProperty().bind(desk.background().pendingProperty().isEqualTo(0));

        ListView<String> output = Controls.named("output", Controls.styled(new ListView<>(), "plain-list", "output"));
        output.setCellFactory(_ -> new GraphicCell<>(line -> {
            Text text = Controls.styled(new Text(line), "token");
            text.wrappingWidthProperty()
                    .bind(Bindings.max(200, output.widthProperty().multiply(0.92)));
            return text;
        }));
        output.setPlaceholder(Controls.label("What the program prints appears here.", "muted"));
        output.setAccessibleText("The program's output");
        desk.outputProperty().subscribe(text -> {
            output.getItems().setAll(text.lines().toList());
            if (output.getHeight() > 0) {
                output.scrollTo(output.getItems().size() - 1);
            }
        });
        return Controls.styled(
                new VBox(Controls.styled(new HBox(arguments, run, stop), "row"), output), "section", "runner");
    }

    private Node editor() {
        if (!desk.editing().openProperty().get()) {
            executable.setText(
                    desk.nameProperty().get() + " is an executable. Give it arguments below, and press Run.");
            return executable;
        }
        if (editor == null) {
            editor = new EditorView(desk.editing().textProperty(), Syntax.C);
        }
        return editor;
    }

    private void update() {
        Moment now = session.playback().moment();
        stepsTab.setDisable(!now.run().isTraced());
        editTab.setDisable(desk.nameProperty().get().isEmpty());
        Controls.show(filters, now.run().isTraced() && !editTab.isSelected());
        Node shown = editTab.isSelected() ? editor() : listing;
        if (!body.getChildren().contains(shown)) {
            body.getChildren().setAll(shown);
        }
        name.setText(
                editTab.isSelected()
                        ? desk.nameProperty().get()
                        : now.run().header().title());
        Program program = now.run().header().program();
        Controls.mark(
                this,
                "sourceless",
                editTab.isSelected()
                        ? !desk.editing().openProperty().get()
                        : program == null || program.sources().isEmpty());
        if (program != null) {
            Optional<Program.Source> file = program.sourceOf(now.step().entry().line());
            stepsTab.setText(
                    program.sources().size() > 1
                            ? file.map(Program.Source::name).orElse("Source")
                            : "Source");
            if (!listedFor.equals(List.of(now.run().id(), file))) {
                listedFor = List.of(now.run().id(), file);
                listing.show(file.map(source -> SourceRow.ofSource(now.run(), source))
                        .orElse(List.of()));
            }
            listing.mark(now.step().entry().line());
        }
    }
}
