package altstack.ui;

import altstack.preferences.UserFolders;
import altstack.recording.Assets;
import altstack.ui.model.Bench;
import altstack.ui.model.Documents;
import altstack.ui.model.Run;
import altstack.ui.model.Session;
import altstack.ui.model.Workspace;
import altstack.ui.view.Fonts;
import altstack.ui.view.Look;
import altstack.ui.view.MainView;
import java.util.Optional;
import javafx.application.Platform;
import javafx.geometry.Rectangle2D;
import javafx.scene.Scene;
import javafx.scene.image.Image;
import javafx.scene.input.KeyCombination;
import javafx.scene.layout.Pane;
import javafx.stage.Screen;
import javafx.stage.Stage;

/// One window: its models, its views, and the wires between them.
public record AppWindow(Stage stage, Workspace workspace, MainView view) {
    private static final double WIDTH = 1600;
    private static final double HEIGHT = 900;

    /// Builds and shows a window. Call it on the JavaFX thread.
    public static AppWindow show(Stage stage, Bench bench, Run first, UserFolders folders, Documents.Picker picker) {
        Workspace workspace = Workspace.of(bench, first, folders, picker, Platform::runLater);
        Session session = workspace.session();
        Thread.currentThread()
                .setUncaughtExceptionHandler((_, failure) -> session.messages().complain(failure));

        Optional<String> fontWarning = Fonts.load();
        Rectangle2D screen = Screen.getPrimary().getVisualBounds();
        double grown = Math.max(1, 0.8 * screen.getWidth() / WIDTH);
        Scene scene = new Scene(
                new Pane(), Math.min(WIDTH * grown, screen.getWidth()), Math.min(HEIGHT * grown, screen.getHeight()));
        MainView view =
                new MainView(workspace, new Look(scene, session.settings().theme()));
        scene.setRoot(view);
        view.focusStage();

        stage.setScene(scene);
        stage.setMinWidth(WIDTH * 0.6);
        stage.setMinHeight(HEIGHT * 0.6);
        stage.setX(screen.getMinX() + (screen.getWidth() - scene.getWidth()) / 2);
        stage.setY(screen.getMinY() + (screen.getHeight() - scene.getHeight()) / 2);
        stage.titleProperty()
                .bind(session.playback().momentProperty().map(now -> now.run().name() + " — AltStack"));
        stage.getIcons().add(new Image(Assets.url("icon.png").toExternalForm()));
        stage.setFullScreenExitKeyCombination(KeyCombination.NO_MATCH);
        stage.setFullScreenExitHint("");
        view.presentingProperty().subscribe((_, presenting) -> stage.setFullScreen(presenting));
        stage.show();
        fontWarning.ifPresent(session.messages()::complain);
        workspace.recovery().offer();
        return new AppWindow(stage, workspace, view);
    }

    public Session session() {
        return workspace.session();
    }
}
