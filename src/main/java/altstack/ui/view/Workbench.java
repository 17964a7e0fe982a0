package altstack.ui.view;

import altstack.ui.model.Playback;
import altstack.ui.model.ProgramDesk;
import altstack.ui.model.Session;
import altstack.ui.model.Workspace;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;

/// The window as it usually is: the source on the left, the stage, the state on the right, and the steps below.
final class Workbench extends BorderPane {
    private final StageView stage;
    private final ScriptPanel script;
    private @Nullable ProgramPanel program;

    Workbench(Workspace workspace, Look look, Node topBar) {
        Session session = workspace.session();
        Playback playback = session.playback();
        stage = new StageView(session, look);
        script = new ScriptPanel(session, look);
        Label waiting = Controls.named("waiting", Controls.paragraph("", "waiting"));
        Node side = Controls.styled(
                Controls.scrolling(
                        new VBox(new StatePanel(playback), new FindingsView(playback), new InspectorView(session))),
                "side-panel");
        Node steps = new VBox(new CaptionView(session), new TransportView(playback, look));
        setMinSize(0, 0);
        setTop(topBar);
        setCenter(new StackPane(stage, waiting, new MessageView(session.messages(), true)));

        ProgramDesk desk = workspace.desk();
        Runnable arrange = () -> {
            boolean running = desk.shownProperty().get() && desk.background().isBusy();
            boolean empty = desk.waitingProperty().get();
            if (desk.shownProperty().get() && program == null) {
                program = new ProgramPanel(workspace, look);
            }
            setLeft(desk.shownProperty().get() ? program : script);
            setRight(empty ? null : side);
            setBottom(empty ? null : steps);
            stage.setVisible(!empty);
            waiting.setVisible(empty);
            waiting.setText(
                    running
                            ? "Running…\nStop ends it, and keeps what was captured."
                            : "Nothing has run yet.\nPress Run,"
                                    + " and every signal and stack of the program is recorded.");
        };
        Stream.of(
                        desk.shownProperty(),
                        desk.waitingProperty(),
                        desk.background().pendingProperty())
                .forEach(value -> value.addListener((_, _, _) -> arrange.run()));
        arrange.run();
    }

    StageView stage() {
        return stage;
    }

    ScriptPanel script() {
        return script;
    }
}
