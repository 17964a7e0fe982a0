package altstack.ui.view;

import altstack.diagram.Theme;
import altstack.recording.Machine;
import altstack.ui.model.Comparisons;
import altstack.ui.model.Documents;
import altstack.ui.model.Moment;
import altstack.ui.model.ProgramDesk;
import altstack.ui.model.Run;
import altstack.ui.model.Session;
import altstack.ui.model.SettingsViewModel;
import altstack.ui.model.Workspace;
import java.util.Locale;
import java.util.stream.Stream;
import javafx.scene.control.Button;
import javafx.scene.control.CheckMenuItem;
import javafx.scene.control.Label;
import javafx.scene.control.Menu;
import javafx.scene.control.MenuButton;
import javafx.scene.control.MenuItem;
import javafx.scene.control.RadioMenuItem;
import javafx.scene.control.SeparatorMenuItem;
import javafx.scene.control.ToggleGroup;
import javafx.scene.control.Tooltip;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Pane;

/// Where to go, what is on show and where it came from, and the menus.
final class TopBar extends HBox {

    TopBar(Workspace workspace, MainView window) {
        Session session = workspace.session();
        ProgramDesk desk = workspace.desk();
        getStyleClass().add("top-bar");
        Button lessons = Controls.named("lessons", Controls.button("Lessons", "The course (L)", window::showLessons));
        Button lab = Controls.named("lab", Controls.button("Lab", "Start an empty lab (Ctrl+N)", session::newLab));
        Label status = Controls.named("status", Controls.label("", "status"));
        status.setGraphic(Controls.styled(new Pane(), "lamp"));
        Tooltip machine = Controls.tooltip("");
        status.setTooltip(machine);
        Button program = Controls.named(
                "my-program", Controls.button("My program", "Trace a C file or an executable of your own", desk::show));
        RunMenu runs = new RunMenu(session);
        Runnable mark = () -> {
            boolean mine = desk.shownProperty().get();
            Controls.mark(program, "selected", mine);
            Controls.mark(lessons, "selected", !mine && session.run().lesson() != null);
            Controls.mark(lab, "selected", !mine && session.run().lesson() == null);
        };
        Stream.of(runs, status)
                .forEach(node ->
                        node.visibleProperty().bind(desk.waitingProperty().not()));
        desk.shownProperty().subscribe(mark);
        session.playback().momentProperty().map(Moment::run).subscribe(run -> {
            mark.run();
            Controls.mark(status, "set", run.origin() == Run.Origin.LIVE);
            status.setText(run.provenance());
            status.setMinWidth(run.origin() == Run.Origin.LIVE ? USE_PREF_SIZE : USE_COMPUTED_SIZE);
            Machine where = run.header().machine();
            machine.setText((run.origin() == Run.Origin.LIVE ? "Run on this machine: " : "Recorded earlier, on ")
                    + where.kernel() + ", " + where.cpu() + ", " + where.libc() + ".");
        });
        getChildren()
                .addAll(
                        Controls.rigid(Controls.label("AltStack", "brand")),
                        lessons,
                        lab,
                        program,
                        Controls.named(
                                "posix-button",
                                Controls.button(
                                        "POSIX",
                                        "Every clause of the standard, tried on this kernel",
                                        window::showPosix)),
                        runs,
                        Controls.spring(),
                        status,
                        fileMenu(workspace, window),
                        viewMenu(session.settings(), window),
                        compareMenu(workspace.comparisons()),
                        Controls.named(
                                "present",
                                Controls.button("Present", "Full screen, for a projector (F5)", window::present)),
                        Controls.named(
                                "export",
                                Controls.button(
                                        "Export",
                                        "A web page, a video, or pictures (Ctrl+Shift+E)",
                                        window::showExport)));
        Stream.of("#compare", "#present", "#export")
                .forEach(id -> lookup(id).disableProperty().bind(desk.waitingProperty()));
    }

    private static MenuButton menu(String name, MenuItem... items) {
        return Controls.named(name.toLowerCase(Locale.ROOT), Controls.rigid(new MenuButton(name, null, items)));
    }

    private static MenuButton compareMenu(Comparisons comparisons) {
        MenuButton menu = menu("Compare", new MenuItem());
        menu.setOnShowing(_ -> menu.getItems()
                .setAll(comparisons.candidates().stream()
                        .map(each -> Controls.item(each.label(), each.choose()))
                        .toList()));
        return menu;
    }

    private static MenuButton fileMenu(Workspace workspace, MainView window) {
        Session session = workspace.session();
        Documents documents = workspace.documents();
        Menu unsaved = Controls.submenu("Unsaved work");
        MenuButton menu = menu(
                "File",
                Controls.item("New lab", session::newLab),
                Controls.item("Open…", documents::open),
                unsaved,
                Controls.item("Save script or source…", documents::saveSource),
                Controls.item("Save recording…", documents::saveRecording),
                new SeparatorMenuItem(),
                Controls.item("Copy picture", window::copyPicture));
        menu.setOnShowing(_ -> {
            unsaved.getItems()
                    .setAll(workspace.recovery().unsaved().stream()
                            .map(draft -> Controls.item(
                                    draft.describe(), () -> workspace.recovery().restore(draft)))
                            .toList());
            unsaved.setDisable(unsaved.getItems().isEmpty());
        });
        return menu;
    }

    private static MenuButton viewMenu(SettingsViewModel settings, MainView window) {
        MenuButton menu = menu("View");
        ToggleGroup themes = new ToggleGroup();
        for (Theme theme : Theme.values()) {
            RadioMenuItem item = new RadioMenuItem(theme.label());
            item.setToggleGroup(themes);
            item.setOnAction(_ -> settings.theme().set(theme));
            settings.theme().subscribe(now -> item.setSelected(now == theme));
            menu.getItems().add(item);
        }
        CheckMenuItem still = new CheckMenuItem("Reduce motion");
        still.selectedProperty().bindBidirectional(settings.reducedMotion());
        menu.getItems()
                .addAll(
                        new SeparatorMenuItem(),
                        still,
                        new SeparatorMenuItem(),
                        Controls.item("Keys", window::showKeys));
        return menu;
    }
}
