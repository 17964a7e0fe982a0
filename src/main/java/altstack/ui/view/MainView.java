package altstack.ui.view;

import altstack.diagram.Slide;
import altstack.diagram.SlideLayout;
import altstack.ui.model.Documents;
import altstack.ui.model.Pairing;
import altstack.ui.model.ProgramDesk;
import altstack.ui.model.Session;
import altstack.ui.model.Workspace;
import java.util.Optional;
import java.util.Set;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.scene.Node;
import javafx.scene.control.ButtonBase;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.TextField;
import javafx.scene.control.TextInputControl;
import javafx.scene.input.Clipboard;
import javafx.scene.input.ClipboardContent;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.TransferMode;
import javafx.scene.layout.StackPane;
import javafx.stage.Window;
import org.jspecify.annotations.Nullable;

/// The whole window: the workbench, or a presentation or a comparison in its place, with sheets over it.
public final class MainView extends StackPane {
    private static final Set<KeyCode> CLICKER = Set.of(KeyCode.PAGE_UP, KeyCode.PAGE_DOWN);

    private final Workspace workspace;
    private final Session session;
    private final Look look;
    private final StackPane content = new StackPane();
    private final Workbench workbench;
    private final Sheets sheets = new Sheets(content);
    private final Keys keys;
    private final BooleanProperty presenting = new SimpleBooleanProperty();
    private @Nullable PresenterView presenter;

    public MainView(Workspace workspace, Look look) {
        this.workspace = workspace;
        this.look = look;
        session = workspace.session();
        workbench = new Workbench(workspace, look, new TopBar(workspace, this));
        keys = keys();
        content.setMinSize(0, 0);
        getChildren().addAll(content, sheets);
        addEventFilter(KeyEvent.ANY, this::key);
        acceptDrops();
        presenting.subscribe(this::arrange);
        workspace.comparisons().pairingProperty().subscribe(_ -> arrange());
    }

    public BooleanProperty presentingProperty() {
        return presenting;
    }

    public void focusStage() {
        workbench.stage().requestFocus();
    }

    private void arrange() {
        session.messages().fade();
        ObjectProperty<Optional<Pairing>> pairing = workspace.comparisons().pairingProperty();
        if (presenting.get() && pairing.get().isEmpty()) {
            if (presenter == null) {
                presenter = new PresenterView(workspace, look, () -> presenting.set(false), this::showKeys);
            }
            content.getChildren().setAll(presenter);
            presenter.focus();
        } else if (pairing.get().isPresent()) {
            content.getChildren()
                    .setAll(new CompareView(
                            pairing.get().orElseThrow(),
                            session.playback(),
                            look,
                            () -> presenting.set(!presenting.get()),
                            () -> {
                                presenting.set(false);
                                pairing.set(Optional.empty());
                            }));
            content.requestFocus();
        } else {
            content.getChildren().setAll(workbench);
            focusStage();
        }
    }

    void showLessons() {
        sheets.open("The course", new LessonBrowser(session, sheets::close));
    }

    void showPosix() {
        sheets.open("POSIX and this kernel", new PosixView(session, workspace.posix(), sheets::close));
    }

    void showExport() {
        if (hasRun()) {
            sheets.open("Export", new ExportView(workspace));
        }
    }

    void present() {
        if (hasRun()) {
            presenting.set(true);
        }
    }

    private boolean hasRun() {
        boolean waiting = workspace.desk().waitingProperty().get();
        if (waiting) {
            session.messages().inform("There is nothing to show until the program has run.");
        }
        return !waiting;
    }

    void showKeys() {
        sheets.open(
                "Keys", (content.getChildren().getFirst() instanceof PresenterView shown ? shown.keys() : keys).help());
    }

    void copyPicture() {
        if (!hasRun()) {
            return;
        }
        ClipboardContent picture = new ClipboardContent();
        Slide slide = workspace
                .exports()
                .storyboard(session.run())
                .slide(session.playback().moment().step());
        picture.putImage(Painter.image(
                SlideLayout.of(slide, look.theme().getValue(), SlideLayout.WIDTH, SlideLayout.HEIGHT), 1.5));
        Clipboard.getSystemClipboard().setContent(picture);
        session.messages().inform("The picture is on the clipboard.");
    }

    private Keys keys() {
        Documents documents = workspace.documents();
        ProgramDesk desk = workspace.desk();
        return Keys.forStepping(session.playback())
                .group("Looking and trying")
                .typed(
                        "/",
                        "/:",
                        "Type a command",
                        _ -> workbench.script().actions().focusCommandLine())
                .typed(
                        "I  Shift+I",
                        "iI",
                        "Inspect the next or previous frame",
                        which -> workbench.stage().selectNext(which == 0 ? 1 : -1))
                .letter('C', "Show the script or its C", workbench.script()::toggleProgram)
                .letter('L', "Lessons", this::showLessons)
                .typed(
                        "N  Shift+N",
                        "nN",
                        "Next or previous lesson",
                        which -> session.openNextLesson(which == 0 ? 1 : -1))
                .letter('O', "Back to the original of a branch", session::showOriginal)
                .letter('T', "Next theme", session.settings()::nextTheme)
                .on("F5", "Present", this::present, KeyCode.F5)
                .typed("?", "?", "These keys", _ -> showKeys())
                .on("Escape", "Close, or leave a text box", this::escape, KeyCode.ESCAPE)
                .group("Files")
                .withControl(KeyCode.N, false, "New lab", session::newLab)
                .withControl(KeyCode.O, false, "Open", documents::open)
                .withControl(KeyCode.S, false, "Save the script or source", documents::saveSource)
                .withControl(KeyCode.S, true, "Save the recording", documents::saveRecording)
                .withControl(KeyCode.E, false, "Edit the script", session::edit)
                .withControl(
                        KeyCode.ENTER,
                        false,
                        "Run it from the start",
                        () -> (desk.shownProperty().get() ? (Runnable) desk::run : (Runnable) session::runEdited).run())
                .withControl(KeyCode.E, true, "Export", this::showExport)
                .withControl(KeyCode.C, true, "Copy the picture", this::copyPicture);
    }

    private void escape() {
        session.messages().clear();
        session.selection().set(Optional.empty());
        focusStage();
    }

    /// Plain keys belong to a text box while it has the focus, and Space to a button that was tabbed to.
    private void key(KeyEvent key) {
        Node focus = getScene().getFocusOwner();
        boolean typing = focus instanceof TextInputControl || (focus != null && "editor".equals(focus.getId()));
        boolean pressing = key.getCode() == KeyCode.SPACE && (focus instanceof ButtonBase && focus.isFocusVisible());
        boolean special = key.getCode() == KeyCode.ESCAPE
                || key.isShortcutDown()
                || key.getCode().isFunctionKey()
                || (focus instanceof TextField && CLICKER.contains(key.getCode()));
        if (sheets.isVisible()) {
            if (key.getCode() == KeyCode.ESCAPE && key.getEventType() == KeyEvent.KEY_PRESSED) {
                sheets.close();
            }
        } else if (special || !(typing || pressing || isMenuOpen())) {
            switch (content.getChildren().getFirst()) {
                case PresenterView shown -> shown.press(key);
                case CompareView shown -> shown.keys().press(key);
                default -> keys.press(key);
            }
        }
    }

    private static boolean isMenuOpen() {
        return Window.getWindows().stream().anyMatch(ContextMenu.class::isInstance);
    }

    private void acceptDrops() {
        setOnDragOver(drag -> drag.acceptTransferModes(
                drag.getDragboard().hasFiles() ? new TransferMode[] {TransferMode.COPY} : TransferMode.NONE));
        setOnDragDropped(drop -> {
            drop.getDragboard().getFiles().stream()
                    .limit(1)
                    .forEach(file -> workspace.documents().open(file.toPath()));
            drop.setDropCompleted(true);
        });
    }
}
