package altstack.ui.controls;

import javafx.css.PseudoClass;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.Menu;
import javafx.scene.control.MenuItem;
import javafx.scene.control.ScrollPane;
import javafx.scene.control.ToggleButton;
import javafx.scene.control.ToggleGroup;
import javafx.scene.control.Tooltip;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import javafx.scene.shape.SVGPath;
import javafx.util.Duration;

/// Small controls, made the same way everywhere.
public final class Controls {
    private Controls() {}

    public static <T extends Node> T styled(T node, String... classes) {
        node.getStyleClass().addAll(classes);
        return node;
    }

    public static <T extends Node> T named(String id, T node) {
        node.setId(id);
        return node;
    }

    public static Label label(String text, String... classes) {
        Label label = styled(new Label(text), classes);
        label.setMnemonicParsing(false);
        return label;
    }

    public static Label paragraph(String text, String... classes) {
        Label label = label(text, classes);
        label.setWrapText(true);
        label.setMinHeight(Region.USE_PREF_SIZE);
        return label;
    }

    public static <T extends Region> T rigid(T region) {
        region.setMinWidth(Region.USE_PREF_SIZE);
        return region;
    }

    public static Button button(String text, String help, Runnable action) {
        Button button = rigid(new Button(text));
        button.setMnemonicParsing(false);
        button.setOnAction(_ -> action.run());
        return explained(button, help);
    }

    /// @param outline an SVG path
    public static Button iconButton(String outline, String help, Runnable action) {
        Button button = styled(button("", help, action), "icon-button");
        button.setGraphic(icon(outline));
        button.setAccessibleText(help);
        return button;
    }

    public static Region icon(String outline) {
        Region icon = styled(new Region(), "icon");
        SVGPath shape = new SVGPath();
        shape.setContent(outline);
        icon.setShape(shape);
        return icon;
    }

    /// Makes the buttons a group of which exactly one is selected, at first the first.
    public static void tabs(Runnable onChange, ToggleButton... buttons) {
        ToggleGroup group = new ToggleGroup();
        group.getToggles().addAll(buttons);
        buttons[0].setSelected(true);
        for (ToggleButton button : buttons) {
            button.setMnemonicParsing(false);
            button.setOnAction(_ -> button.setSelected(true));
        }
        group.selectedToggleProperty().subscribe(onChange);
    }

    public static MenuItem item(String text, Runnable action) {
        MenuItem item = new MenuItem(text);
        item.setMnemonicParsing(false);
        item.setOnAction(_ -> action.run());
        return item;
    }

    public static Menu submenu(String text, MenuItem... items) {
        Menu menu = new Menu(text, null, items);
        menu.setMnemonicParsing(false);
        return menu;
    }

    /// Gives a node a tooltip, which is made only if the pointer ever gets there.
    public static <T extends Node> T explained(T node, String help) {
        if (!help.isEmpty()) {
            node.setAccessibleHelp(help);
            node.setOnMouseEntered(_ -> {
                node.setOnMouseEntered(null);
                Tooltip.install(node, tooltip(help));
            });
        }
        return node;
    }

    public static Tooltip tooltip(String help) {
        Tooltip tooltip = new Tooltip(help);
        tooltip.setWrapText(true);
        tooltip.setShowDelay(Duration.millis(350));
        tooltip.setShowDuration(Duration.INDEFINITE);
        return tooltip;
    }

    public static Region spring() {
        Region spring = new Region();
        HBox.setHgrow(spring, Priority.ALWAYS);
        return spring;
    }

    public static void show(Node node, boolean shown) {
        node.setVisible(shown);
        node.setManaged(shown);
    }

    public static void mark(Node node, String state, boolean on) {
        node.pseudoClassStateChanged(PseudoClass.getPseudoClass(state), on);
    }

    public static ScrollPane scrolling(Node content) {
        ScrollPane pane = new ScrollPane(content);
        pane.setFitToWidth(true);
        pane.setHbarPolicy(ScrollPane.ScrollBarPolicy.NEVER);
        VBox.setVgrow(pane, Priority.ALWAYS);
        return pane;
    }
}
