package altstack.ui.whatif;

import altstack.replay.GateCaptions;
import altstack.runs.whatif.Flip;
import altstack.ui.controls.Controls;
import java.util.ArrayList;
import java.util.List;
import javafx.scene.control.Button;
import javafx.scene.input.KeyEvent;
import javafx.scene.layout.VBox;

/// A list of what-ifs to pick from, by a click or a digit. A gate that cannot be flipped is listed with the reason.
public final class WhatIfChooser extends VBox {
    public static final String TITLE = "What if…?";

    private final List<Button> buttons = new ArrayList<>();

    public WhatIfChooser(WhatIfViewModel whatIfs, List<Flip> flips, Runnable close) {
        setId("what-ifs");
        getStyleClass().add("what-ifs");
        getChildren().add(Controls.label("The changed script is run, and opens beside this one.", "muted"));
        for (Flip flip : flips) {
            getChildren()
                    .add(
                            switch (flip) {
                                case Flip.WhatIf whatIf ->
                                    button(whatIf, () -> {
                                        close.run();
                                        whatIfs.choose(whatIf);
                                    });
                                case Flip.Impossible impossible ->
                                    Controls.paragraph(
                                            "“" + GateCaptions.question(impossible.gate()) + "” cannot be flipped. "
                                                    + impossible.reason(),
                                            "muted",
                                            "impossible");
                            });
        }
    }

    private Button button(Flip.WhatIf whatIf, Runnable choose) {
        Button button = Controls.styled(Controls.button(whatIf.question(), whatIf.describe(), choose), "entry");
        buttons.add(button);
        button.setGraphic(Controls.label(Integer.toString(buttons.size()), "badge"));
        button.setMaxWidth(Double.MAX_VALUE);
        button.addEventHandler(KeyEvent.KEY_TYPED, this::typed);
        Controls.setState(button, "selected", buttons.size() == 1);
        button.focusedProperty().subscribe((_, focused) -> Controls.setState(button, "selected", focused));
        return button;
    }

    private void typed(KeyEvent key) {
        int index = key.getCharacter().length() == 1
                ? Character.digit(key.getCharacter().charAt(0), 10) - 1
                : -1;
        if (index >= 0 && index < buttons.size()) {
            buttons.get(index).fire();
        }
    }
}
