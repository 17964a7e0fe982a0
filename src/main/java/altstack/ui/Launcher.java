package altstack.ui;

import altstack.recording.Failures;
import altstack.recording.InputException;
import altstack.recording.UnavailableException;
import altstack.script.Input;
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

    /// Gives what to show. It is asked while JavaFX is starting, because a large file takes a while.
    public interface Source {
        Input get() throws InputException;
    }

    private Launcher() {}

    /// The first run is made while JavaFX is starting, which takes longer.
    ///
    /// @throws InputException if there is nothing to show, in which case no window opens
    public static void run(Source source, int step, boolean present) throws InputException, UnavailableException {
        Bench bench = new Bench();
        FutureTask<Opening> opening = new FutureTask<>(() -> Opening.of(bench, source, step));
        Thread.ofPlatform().name("first-run").daemon().start(opening);
        CompletableFuture<AppWindow> closed = new CompletableFuture<>();
        try {
            startToolkit();
            Opening first = opening.get();
            Platform.runLater(() -> show(bench, first, closed));
            closed.get().session().close();
        } catch (ExecutionException e) {
            throw Failures.rethrown(e);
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
