package altstack.ui;

import altstack.recording.Assets;
import altstack.ui.model.Bench;
import altstack.ui.model.Documents;
import altstack.ui.model.Run;
import altstack.ui.model.Session;
import altstack.ui.model.UserFolders;
import altstack.ui.view.Look;
import altstack.ui.view.MainView;
import javafx.application.Platform;
import javafx.geometry.Rectangle2D;
import javafx.scene.Scene;
import javafx.scene.image.Image;
import javafx.scene.layout.Pane;
import javafx.stage.Screen;
import javafx.stage.Stage;

/// One window: its models, its views, and the wires between them.
public record AppWindow(Stage stage, Session session, Documents documents, MainView view) implements AutoCloseable {
    private static final double WIDTH = 1600;
    private static final double HEIGHT = 900;

    /// Builds and shows a window. Call it on the JavaFX thread.
    public static AppWindow show(Stage stage, Bench bench, Run first, UserFolders folders, Documents.Picker picker) {
        Session session = new Session(bench, first, folders, Platform::runLater);
        Thread.currentThread()
                .setUncaughtExceptionHandler((_, failure) -> session.messages().complain(failure));
        Documents documents = new Documents(session, picker);

        Rectangle2D screen = Screen.getPrimary().getVisualBounds();
        double grown = Math.max(1, 0.8 * screen.getWidth() / WIDTH);
        Scene scene = new Scene(
                new Pane(), Math.min(WIDTH * grown, screen.getWidth()), Math.min(HEIGHT * grown, screen.getHeight()));
        MainView view = new MainView(
                session, documents, new Look(scene, session.settings().theme()));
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
        stage.show();
        documents.offerDrafts();
        return new AppWindow(stage, session, documents, view);
    }

    @Override
    public void close() {
        stage.close();
        session.close();
    }
}
