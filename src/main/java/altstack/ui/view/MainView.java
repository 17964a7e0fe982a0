package altstack.ui.view;

import altstack.ui.model.Documents;
import altstack.ui.model.PosixTable;
import altstack.ui.model.Session;
import java.util.Optional;
import javafx.application.Platform;
import javafx.scene.Node;
import javafx.scene.control.ButtonBase;
import javafx.scene.control.TextInputControl;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.TransferMode;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;

/// The whole window.
public final class MainView extends StackPane {
    private final Session session;
    private final Documents documents;
    private final PosixTable posix;
    private final StageView stage;
    private final ScriptPanel script;
    private final Sheets sheets;
    private final Keys keys;

    public MainView(Session session, Documents documents, Look look) {
        this.session = session;
        this.documents = documents;
        posix = new PosixTable(session, Platform::runLater);
        stage = new StageView(session, look);
        script = new ScriptPanel(session, look);
        BorderPane frame = new BorderPane(
                new StackPane(stage, new MessageView(session.messages())),
                new TopBar(session, documents, this),
                Controls.styled(
                        Controls.scrolling(new VBox(new StatePanel(session.playback()), new InspectorView(session))),
                        "side-panel"),
                new VBox(new CaptionView(session), new TransportView(session.playback(), look)),
                script);
        frame.setMinSize(0, 0);
        sheets = new Sheets(frame);
        keys = keys();
        getChildren().addAll(frame, sheets);
        addEventFilter(KeyEvent.ANY, this::key);
        acceptDrops();
    }

    public void focusStage() {
        stage.requestFocus();
    }

    void showLessons() {
        sheets.open("The course", new LessonBrowser(session, sheets::close));
    }

    void showPosix() {
        sheets.open("POSIX and this kernel", new PosixView(session, posix, sheets::close));
    }

    void showKeys() {
        sheets.open("Keys", keys.help());
    }

    private Keys keys() {
        return Keys.forStepping(session.playback())
                .group("Looking and trying")
                .typed("/", "/:", "Type a command", _ -> script.actions().focusCommandLine())
                .typed(
                        "I  Shift+I",
                        "iI",
                        "Inspect the next or previous frame",
                        which -> stage.selectNext(which == 0 ? 1 : -1))
                .letter('C', "Show the script or its C", script::toggleProgram)
                .letter('L', "Lessons", this::showLessons)
                .typed(
                        "N  Shift+N",
                        "nN",
                        "Next or previous lesson",
                        which -> session.openNextLesson(which == 0 ? 1 : -1))
                .letter('T', "Next theme", session.settings()::nextTheme)
                .typed("?", "?", "These keys", _ -> showKeys())
                .on("Escape", "Close, or leave a text box", this::escape, KeyCode.ESCAPE)
                .group("Files")
                .withControl(KeyCode.N, false, "New lab", session::newLab)
                .withControl(KeyCode.O, false, "Open", documents::open)
                .withControl(KeyCode.S, false, "Save the script", documents::saveScript)
                .withControl(KeyCode.S, true, "Save the recording", documents::saveRecording)
                .withControl(KeyCode.E, false, "Edit the script", session::edit)
                .withControl(KeyCode.ENTER, false, "Run it from the start", session::runEdited);
    }

    private void escape() {
        if (sheets.isVisible()) {
            sheets.close();
        } else {
            session.messages().clear();
            session.selection().set(Optional.empty());
            focusStage();
        }
    }

    /// Plain keys belong to a text box or a sheet while it has the focus, and Space to a button that was tabbed to.
    private void key(KeyEvent key) {
        Node focus = getScene().getFocusOwner();
        boolean typing = focus instanceof TextInputControl || (focus != null && "editor".equals(focus.getId()));
        boolean pressing = key.getCode() == KeyCode.SPACE && focus instanceof ButtonBase && focus.isFocusVisible();
        boolean always = key.getCode() == KeyCode.ESCAPE
                || (!sheets.isVisible()
                        && (key.isShortcutDown() || key.getCode().isFunctionKey()));
        if (always || !(typing || pressing || sheets.isVisible())) {
            var _ = keys.handle(key);
        }
    }

    private void acceptDrops() {
        setOnDragOver(drag -> drag.acceptTransferModes(
                drag.getDragboard().hasFiles() ? TransferMode.COPY_OR_MOVE : TransferMode.NONE));
        setOnDragDropped(drop -> {
            drop.getDragboard().getFiles().stream().limit(1).forEach(file -> documents.open(file.toPath()));
            drop.setDropCompleted(true);
        });
    }
}
