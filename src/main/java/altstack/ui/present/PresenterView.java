package altstack.ui.present;

import altstack.diagram.Area;
import altstack.diagram.FindingMarks;
import altstack.diagram.Picture;
import altstack.diagram.Piece;
import altstack.diagram.Point;
import altstack.diagram.SlideLayout;
import altstack.diagram.StageChoice;
import altstack.ui.controls.Controls;
import altstack.ui.controls.KeyBindings;
import altstack.ui.controls.MessageView;
import altstack.ui.controls.SceneStyling;
import altstack.ui.course.CourseViewModel;
import altstack.ui.course.NextLessonButton;
import altstack.ui.export.ExportViewModel;
import altstack.ui.lab.LabActionsView;
import altstack.ui.lab.LabViewModel;
import altstack.ui.playback.AnimatedView;
import altstack.ui.playback.SteppingKeys;
import altstack.ui.session.Session;
import altstack.ui.whatif.WhatIfViewModel;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import javafx.animation.PauseTransition;
import javafx.geometry.Insets;
import javafx.geometry.Pos;
import javafx.scene.Node;
import javafx.scene.canvas.GraphicsContext;
import javafx.scene.control.Label;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseEvent;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Pane;
import javafx.scene.layout.Priority;
import javafx.scene.layout.StackPane;
import javafx.scene.paint.Color;
import javafx.scene.shape.FillRule;
import javafx.util.Duration;

/// The slide alone, for a projector. A presenter's remote control, or clicker, sends Page Up and Page Down.
public final class PresenterView extends StackPane {
    private static final double ZOOM_FACTOR = 1.25;
    private static final double MAX_ZOOM = 4;
    /// The key of the box that [SlideLayout] draws behind the caption.
    private static final String CAPTION_KEY = "words";

    private final Session session;
    private final AnimatedView slide;
    private final LabActionsView controls;
    private final Pane blank = Controls.withId("blank", Controls.styled(new Pane(), "blank"));
    private final Label pressed = Controls.withId("pressed", Controls.label("", "pressed"));
    private final PauseTransition hideKeyTimer = new PauseTransition(Duration.seconds(1.6));
    private final KeyBindings keys;
    private Optional<Area> spotlight = Optional.empty();
    private double zoom = 1;

    public PresenterView(
            Session session,
            LabViewModel lab,
            CourseViewModel course,
            ExportViewModel exports,
            WhatIfViewModel whatIfs,
            SceneStyling styling,
            Runnable close,
            Runnable help,
            Runnable showThreads) {
        this.session = session;
        slide = Controls.withId(
                "slide",
                new AnimatedView(
                        session.playback().runStep(),
                        session.playback(),
                        styling,
                        (runStep, theme, width, height) -> SlideLayout.of(
                                exports.storyboard(runStep.run())
                                        .slide(runStep.onStage())
                                        .showing(session.stageChoice().get())
                                        .walkedTo(runStep.walked()),
                                theme,
                                width,
                                height),
                        view -> SlideLayout.scale(view.getWidth(), view.getHeight())));
        slide.setFocusTraversable(true);
        slide.overlay(this::dimAroundSpotlight);
        slide.setOnMouseClicked(event -> clicked(event, whatIfs, showThreads));
        slide.tooltipText(whatIfs::tooltip);
        slide.setOnScroll(scroll -> zoomBy(Math.signum(scroll.getDeltaY())));
        session.playback().runStepProperty().subscribe((_, now) -> {
            spotlight = Optional.empty();
            slide.moveTo(now);
        });
        session.stageChoice().subscribe(() -> {
            spotlight = Optional.empty();
            slide.refresh();
        });
        controls = Controls.withId("live-controls", Controls.styled(new LabActionsView(lab), "live-controls"));
        controls.managedProperty().bind(controls.visibleProperty());
        controls.setAlignment(Pos.CENTER_LEFT);

        setAlignment(pressed, Pos.BOTTOM_RIGHT);
        Stream.of(controls, blank, pressed).forEach(node -> node.setVisible(false));
        hideKeyTimer.setOnFinished(_ -> pressed.setVisible(false));
        Node next = Controls.withId("present-next", new NextLessonButton(course, session.playback()));
        setAlignment(next, Pos.TOP_RIGHT);
        setMargin(next, new Insets(12));
        StackPane screen = new StackPane(slide, next);
        HBox.setHgrow(screen, Priority.ALWAYS);
        getChildren()
                .addAll(
                        new HBox(screen, controls),
                        MessageView.floating(session.messages(), Pos.TOP_CENTER),
                        pressed,
                        blank);
        keys = bindKeys(course, whatIfs, close, help, showThreads);
    }

    private KeyBindings bindKeys(
            CourseViewModel course, WhatIfViewModel whatIfs, Runnable close, Runnable help, Runnable showThreads) {
        return SteppingKeys.of(session.playback())
                .group("Presenting")
                .typed("B", "bB.", "Blank the screen", _ -> blank.setVisible(!blank.isVisible()))
                .typed(
                        "+  −  0",
                        "+=-0",
                        "Zoom in, out, or back",
                        which -> zoomBy(which < 2 ? 1 : which == 2 ? -1 : -MAX_ZOOM * 4))
                .typed(
                        "I",
                        "iI",
                        "Spotlight the next frame, as a click does",
                        which -> spotlightNext(which == 0 ? 1 : -1))
                .typed("/", "/:", "The live controls", _ -> toggleControls())
                .letter(
                        'K',
                        "Show the keys that are pressed",
                        () -> session.settings()
                                .showKeys()
                                .set(!session.settings().showKeys().get()))
                .letter('W', "What if…? Flip a gate, as a click on it does", whatIfs::offerAll)
                .letter('A', "All threads: choose which to see", showThreads)
                .letter('O', "Back to the lesson, after a live command", session::showOriginal)
                .letter('T', "Next theme", session.settings()::nextTheme)
                .typed(
                        "N  Shift+N",
                        "nN",
                        "Next or previous lesson",
                        which -> course.openNextLesson(which == 0 ? 1 : -1))
                .typed("?", "?", "These keys", _ -> help.run())
                .on("Escape", "Leave", () -> escape(close), KeyCode.ESCAPE, KeyCode.F5);
    }

    public KeyBindings keys() {
        return keys;
    }

    public void focus() {
        slide.requestFocus();
    }

    /// The first press of a clicker on a blank screen only brings the picture back.
    public void press(KeyEvent key) {
        if (blank.isVisible()
                && key.getEventType() == KeyEvent.KEY_PRESSED
                && key.getCode().isNavigationKey()) {
            blank.setVisible(false);
            key.consume();
            return;
        }
        boolean wasWalking = session.playback().gateByGateProperty().get();
        Optional<String> name = keys.handle(key);
        // A presentation has no button that shows this setting.
        if (wasWalking != session.playback().gateByGateProperty().get()) {
            flash(wasWalking ? "Step by step" : "Gate by gate");
        } else if (session.settings().showKeys().get()) {
            name.ifPresent(this::flash);
        }
    }

    private void flash(String text) {
        pressed.setText(text);
        pressed.setVisible(true);
        hideKeyTimer.playFromStart();
    }

    private void escape(Runnable close) {
        if (controls.isVisible()) {
            toggleControls();
        } else {
            blank.setVisible(false);
            close.run();
        }
    }

    private void toggleControls() {
        controls.setVisible(!controls.isVisible());
        if (controls.isVisible()) {
            controls.focusCommandLine();
        } else {
            focus();
        }
    }

    private void clicked(MouseEvent event, WhatIfViewModel whatIfs, Runnable showThreads) {
        focus();
        Optional<Piece> piece = slide.pieceUnder(event);
        String target = piece.map(Piece::hint).map(Piece.Hint::target).orElse("");
        OptionalInt marked = FindingMarks.stepOf(target);
        if (marked.isPresent()) {
            session.playback().seek(marked.getAsInt());
        } else if (target.equals(StageChoice.OVERVIEW)) {
            showThreads.run();
        } else if (target.startsWith(SlideLayout.CHOICE)) {
            session.playback().guess(Integer.parseInt(target.substring(SlideLayout.CHOICE.length())));
        } else if (!whatIfs.flipIfGate(target)) {
            setSpotlight(piece.map(each -> each.shape().bounds()).filter(area -> !spotlight.equals(Optional.of(area))));
        }
    }

    private void spotlightNext(int direction) {
        List<Area> areas = slide.picture().targets().stream()
                .filter(target -> FindingMarks.stepOf(target).isEmpty() && !target.equals(StageChoice.OVERVIEW))
                .flatMap(target -> slide.picture().pieceFor(target).stream())
                .map(piece -> piece.shape().bounds())
                .toList();
        setSpotlight(Optional.of(
                areas.get(Math.floorMod(spotlight.map(areas::indexOf).orElse(-1) + direction, areas.size()))));
    }

    private void setSpotlight(Optional<Area> area) {
        spotlight = area;
        zoomBy(0);
    }

    /// Zooms towards what is in the spotlight, or else towards the stack pointer.
    private void zoomBy(double increments) {
        zoom = Math.clamp(zoom * Math.pow(ZOOM_FACTOR, increments), 1, MAX_ZOOM);
        Picture picture = slide.picture();
        Area centre = spotlight
                .or(() -> picture.pieces().stream()
                        .filter(piece -> piece.part() == Piece.Part.POINTER)
                        .map(piece -> piece.shape().bounds())
                        .findFirst())
                .orElse(new Area(0, 0, picture.width(), picture.height()));
        slide.zoom(zoom, new Point(centre.centreX(), centre.centreY()), captionHeight(picture));
    }

    private static double captionHeight(Picture picture) {
        return picture.pieces().stream()
                .filter(piece -> piece.key().equals(CAPTION_KEY))
                .mapToDouble(piece -> piece.shape().bounds().height())
                .findFirst()
                .orElse(0);
    }

    private void dimAroundSpotlight(GraphicsContext g) {
        spotlight.map(area -> area.inset(-10, -10)).ifPresent(lit -> {
            g.setFill(Color.rgb(0, 0, 0, 0.62));
            g.setFillRule(FillRule.EVEN_ODD);
            g.beginPath();
            g.rect(0, 0, slide.picture().width(), slide.picture().height());
            g.rect(lit.x(), lit.y(), lit.width(), lit.height());
            g.fill();
        });
    }
}
