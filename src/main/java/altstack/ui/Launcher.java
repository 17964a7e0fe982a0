package altstack.ui;

import altstack.recording.Failures;
import altstack.recording.InputException;
import altstack.recording.UnavailableException;
import altstack.ui.model.Bench;
import altstack.ui.model.UserFolders;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.logging.LogManager;
import javafx.application.Platform;
import javafx.stage.Stage;

/// Starts JavaFX, shows a window, and waits until it is closed.
public final class Launcher {

    /// @param name a lesson or a file, as the user typed it
    public record Request(String name, int step, boolean present) {}

    private Launcher() {}

    /// The first run is made while JavaFX is starting, which takes longer.
    ///
    /// @throws InputException if there is nothing to show, in which case no window opens
    public static void run(Request request) throws InputException, UnavailableException {
        Bench bench = new Bench();
        FutureTask<Opening> opening = new FutureTask<>(() -> Opening.of(bench, request));
        Thread.ofPlatform().name("first-run").daemon().start(opening);
        CompletableFuture<AppWindow> closed = new CompletableFuture<>();
        try {
            startToolkit();
            Opening first = opening.get();
            Platform.runLater(() -> show(bench, first, closed));
            closed.get().session().close();
        } catch (ExecutionException e) {
            switch (e.getCause()) {
                case InputException bad -> throw bad;
                case UnavailableException missing -> throw missing;
                case null, default ->
                    throw new UnavailableException("the window could not be opened: " + Failures.describe(e));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static void show(Bench bench, Opening first, CompletableFuture<AppWindow> closed) {
        try {
            Stage stage = new Stage();
            AppWindow window = AppWindow.show(
                    stage, bench, first.result().run(), UserFolders.of(System.getenv()), new NativePicker(stage));
            stage.setOnHidden(_ -> closed.complete(window));
            first.applyTo(window);
        } catch (RuntimeException | LinkageError e) {
            closed.completeExceptionally(e);
        }
    }

    private static void startToolkit() throws NoDisplayException {
        // JavaFX logs what it cannot do, with stack traces. Whatever matters reaches the user in words.
        LogManager.getLogManager().reset();
        try {
            Platform.setImplicitExit(false);
            Platform.startup(() -> {});
        } catch (RuntimeException | LinkageError e) {
            throw new NoDisplayException("no window can be opened here (" + e.getMessage() + ")");
        }
    }
}
