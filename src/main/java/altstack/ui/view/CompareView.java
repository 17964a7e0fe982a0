package altstack.ui.view;

import altstack.analysis.Comparison;
import altstack.diagram.Slide;
import altstack.diagram.StageLayout;
import altstack.ui.model.Moment;
import altstack.ui.model.Pairing;
import altstack.ui.model.Playback;
import java.util.function.Supplier;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.input.KeyCode;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.VBox;

/// Two runs side by side, stepped together.
final class CompareView extends BorderPane {
    private static final int MAX_DOTS = 60;

    private final Pairing pairing;
    private final Keys keys;
    private final Label headline = Controls.named("compare-headline", Controls.label("", "compare-headline"));
    private final Label explanation =
            Controls.named("compare-explanation", Controls.paragraph("", "compare-explanation"));

    CompareView(Pairing pairing, Playback playback, Look look, Runnable fullScreen, Runnable close) {
        this.pairing = pairing;
        getStyleClass().add("compare");
        setMinSize(0, 0);
        keys = new Keys()
                .on("", "", () -> pairing.step(1), KeyCode.RIGHT, KeyCode.PAGE_DOWN)
                .on("", "", () -> pairing.step(-1), KeyCode.LEFT, KeyCode.PAGE_UP)
                .on("", "", () -> pairing.seek(0), KeyCode.HOME)
                .on("", "", () -> pairing.seek(Integer.MAX_VALUE), KeyCode.END)
                .typed("", "bB.", "", _ -> toggleBlank())
                .on("", "", fullScreen, KeyCode.F5)
                .on("", "", close, KeyCode.ESCAPE);
        setTop(Controls.styled(
                new HBox(
                        Controls.label("Compare", "brand"),
                        Controls.spring(),
                        Controls.button("Full screen", "F5", fullScreen),
                        Controls.named("close-compare", Controls.button("Close", "Escape", close))),
                "top-bar"));
        setCenter(Controls.styled(
                new HBox(side("left", pairing::left, playback, look), side("right", pairing::right, playback, look)),
                "sides"));
        VBox words = Controls.styled(new VBox(headline, explanation), "caption", "verdict");
        setBottom(new VBox(words, controls()));
        pairing.rowProperty().subscribe(_ -> {
            headline.setText(pairing.headline());
            explanation.setText(pairing.explanation());
            Controls.mark(words, "differs", pairing.differs());
        });
    }

    private void toggleBlank() {
        boolean blank = getCenter().isVisible();
        Controls.mark(this, "blanked", blank);
        getChildren().forEach(part -> part.setVisible(!blank));
    }

    Keys keys() {
        return keys;
    }

    private Node side(String name, Supplier<Moment> moment, Playback playback, Look look) {
        AnimatedView stage = Controls.named(
                "compare-" + name,
                new AnimatedView(
                        moment.get(),
                        playback,
                        look,
                        StageView::layout,
                        view -> AnimatedView.fitting(
                                view, look.scale().get(), StageLayout.MIN_WIDTH, StageLayout.MIN_HEIGHT)));
        Label line = Controls.label("", "value", "current-line");
        Label caption = Controls.label("", "side-caption");
        pairing.rowProperty().subscribe(_ -> {
            Moment now = moment.get();
            Slide slide = now.run().storyboard().slide(now.step());
            line.setText(slide.line());
            line.setVisible(!slide.line().isEmpty());
            caption.setText(slide.caption().headline());
        });
        pairing.rowProperty()
                .subscribe(
                        (before, now) -> stage.moveTo(moment.get(), Math.abs(now.intValue() - before.intValue()) == 1));
        VBox side = Controls.styled(
                new VBox(
                        Controls.styled(
                                new HBox(
                                        Controls.label(moment.get().run().name(), "side-title"),
                                        Controls.spring(),
                                        line),
                                "tabs"),
                        stage,
                        caption),
                "side");
        VBox.setVgrow(stage, Priority.ALWAYS);
        HBox.setHgrow(side, Priority.ALWAYS);
        side.setPrefWidth(0);
        side.setMinWidth(0);
        return side;
    }

    private Node controls() {
        Comparison comparison = pairing.comparison();
        HBox dots = Controls.styled(new HBox(), "row", "dots");
        for (int i = 0; i < Math.min(MAX_DOTS, comparison.rows().size()); i++) {
            int row = i;
            boolean differs = !comparison.rows().get(i).difference().isEmpty();
            Label dot = Controls.explained(
                    Controls.label(differs ? "≠" : "=", "dot", differs ? "unlike" : "alike"),
                    comparison.rows().get(i).difference());
            dot.setOnMouseClicked(_ -> pairing.seek(row));
            pairing.rowProperty().subscribe(now -> Controls.mark(dot, "current", now.intValue() == row));
            dots.getChildren().add(dot);
        }
        dots.setMinWidth(0);
        HBox bar = Controls.styled(
                new HBox(
                        Controls.named("compare-back", Controls.button("← Back", "", () -> pairing.step(-1))),
                        Controls.named("compare-forward", Controls.button("Forward →", "", () -> pairing.step(1))),
                        dots,
                        Controls.spring()),
                "top-bar");
        comparison
                .firstDifference()
                .ifPresent(
                        row -> bar.getChildren().add(Controls.button("First difference", "", () -> pairing.seek(row))));
        comparison
                .firstConsequence()
                .ifPresent(row -> bar.getChildren()
                        .add(Controls.named(
                                "where-it-shows", Controls.button("Where it shows", "", () -> pairing.seek(row)))));
        return bar;
    }
}
