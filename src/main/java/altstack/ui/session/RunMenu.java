package altstack.ui.session;

import altstack.recording.Numbers;
import altstack.ui.controls.Controls;
import javafx.scene.control.ContentDisplay;
import javafx.scene.control.Label;
import javafx.scene.control.MenuButton;
import javafx.scene.control.MenuItem;

/// The name of the run on show. Its menu has every run of this window, abandoned branches included.
public final class RunMenu extends MenuButton {
    public RunMenu(Session session) {
        setId("runs");
        getStyleClass().add("run-menu");
        setMnemonicParsing(false);
        setMinWidth(0);
        Controls.withTooltip(this, "Every run of this window, with the branches that you have left");
        Label count = Controls.unshrinkable(Controls.label("", "pill"));
        setGraphic(count);
        setContentDisplay(ContentDisplay.RIGHT);
        getItems().add(new MenuItem());
        session.playback().runStepProperty().subscribe(now -> {
            setText(now.run().name());
            count.setText(Numbers.counted(session.runs().size(), "run"));
            setGraphic(session.runs().size() > 1 ? count : null);
        });
        setOnShowing(_ -> getItems()
                .setAll(session.runs().reversed().stream()
                        .map(run -> {
                            MenuItem item = Controls.item(run.describe(), () -> session.show(run));
                            item.setGraphic(
                                    Controls.label(run.id() == session.run().id() ? "●" : "", "bullet"));
                            return item;
                        })
                        .toList()));
    }
}
