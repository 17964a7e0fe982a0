package altstack.ui.view;

import altstack.diagram.Theme;
import altstack.recording.Machine;
import altstack.ui.model.Documents;
import altstack.ui.model.Moment;
import altstack.ui.model.Run;
import altstack.ui.model.Session;
import altstack.ui.model.Settings;
import java.util.Locale;
import javafx.scene.control.Button;
import javafx.scene.control.CheckMenuItem;
import javafx.scene.control.Label;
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

    TopBar(Session session, Documents documents, MainView window) {
        getStyleClass().add("top-bar");
        Button lessons = Controls.named("lessons", Controls.button("Lessons", "The course (L)", window::showLessons));
        Button lab = Controls.named("lab", Controls.button("Lab", "Start an empty lab (Ctrl+N)", session::newLab));
        Label status = Controls.named("status", Controls.label("", "status"));
        status.setGraphic(Controls.styled(new Pane(), "lamp"));
        Tooltip machine = Controls.tooltip("");
        status.setTooltip(machine);
        session.playback().momentProperty().map(Moment::run).subscribe(run -> {
            Controls.mark(lessons, "selected", run.lesson() != null);
            Controls.mark(lab, "selected", run.lesson() == null);
            Controls.mark(status, "set", run.origin() == Run.Origin.LIVE);
            status.setText(run.provenance());
            Machine where = run.header().machine();
            machine.setText((run.origin() == Run.Origin.LIVE ? "Run on this machine: " : "Recorded earlier, on ")
                    + where.kernel() + ", " + where.cpu() + ", " + where.libc() + ".");
        });
        getChildren()
                .addAll(
                        Controls.rigid(Controls.label("AltStack", "brand")),
                        lessons,
                        lab,
                        Controls.named(
                                "posix-button",
                                Controls.button(
                                        "POSIX",
                                        "Every clause of the standard, tried on this kernel",
                                        window::showPosix)),
                        new RunMenu(session),
                        Controls.spring(),
                        status,
                        fileMenu(session, documents),
                        viewMenu(session.settings(), window));
    }

    private static MenuButton menu(String name, MenuItem... items) {
        return Controls.named(name.toLowerCase(Locale.ROOT), Controls.rigid(new MenuButton(name, null, items)));
    }

    private static MenuButton fileMenu(Session session, Documents documents) {
        return menu(
                "File",
                Controls.item("New lab", session::newLab),
                Controls.item("Open…", documents::open),
                Controls.item("Save script…", documents::saveScript),
                Controls.item("Save recording…", documents::saveRecording));
    }

    private static MenuButton viewMenu(Settings settings, MainView window) {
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
