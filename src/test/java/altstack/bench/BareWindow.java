package altstack.bench;

import javafx.application.Application;
import javafx.scene.Scene;
import javafx.scene.control.Label;
import javafx.scene.layout.StackPane;
import javafx.stage.Stage;

/// The least that JavaFX can put on a screen of the same size, with default options: one label.
public final class BareWindow extends Application {
    @Override
    public void start(Stage stage) {
        StackPane root = new StackPane(new Label("Hello"));
        root.setStyle("-fx-background-color: #161b22");
        stage.setScene(new Scene(root, 1600, 900));
        stage.setX(0);
        stage.setY(0);
        stage.show();
    }
}
