package altstack.bench;

import static org.assertj.core.api.Assertions.assertThat;

import altstack.preferences.UserFolders;
import altstack.script.Course;
import altstack.ui.AppWindow;
import altstack.ui.model.Bench;
import altstack.ui.model.Documents;
import altstack.ui.model.Moment;
import altstack.ui.model.Playback;
import altstack.ui.model.Run;
import altstack.ui.model.Session;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import javafx.application.Platform;
import javafx.beans.value.ChangeListener;
import javafx.stage.Stage;

/// A real window on the real display, driven from another thread.
final class Puppet {
    final Bench bench = new Bench();
    final AppWindow window;
    volatile Path picked;

    Puppet(Path scratch) throws Exception {
        Platform.startup(() -> {});
        Run first = bench.lesson(Course.lessons().getFirst());
        window = get(() ->
                AppWindow.show(new Stage(), bench, first, new UserFolders(scratch, scratch), new Documents.Picker() {
                    @Override
                    public Optional<Path> open(String title) {
                        return Optional.of(picked);
                    }

                    @Override
                    public Optional<Path> save(String title, String suggestedName) {
                        return Optional.of(picked);
                    }
                }));
    }

    static <T> T get(Callable<T> query) throws Exception {
        FutureTask<T> task = new FutureTask<>(query);
        Platform.runLater(task);
        return task.get(30, TimeUnit.SECONDS);
    }

    Session session() {
        return window.session();
    }

    Playback playback() {
        return session().playback();
    }

    /// Does something, and waits for all that it sets off in the background.
    void perform(Runnable action) throws Exception {
        get(Executors.callable(action));
        for (int waited = 0;
                get(() -> session().lab().isBusy()
                        || window.workspace().desk().background().isBusy());
                waited++) {
            assertThat(waited).as("the window hangs").isLessThan(6000);
            Thread.sleep(5);
        }
    }

    /// From an action until every view has drawn the first frame of the moment that it leads to.
    double untilShown(Runnable action) throws Exception {
        CompletableFuture<Long> shown = new CompletableFuture<>();
        ChangeListener<Moment> last = (_, _, _) -> shown.complete(System.nanoTime());
        long start = get(() -> {
            playback().momentProperty().addListener(last);
            long now = System.nanoTime();
            action.run();
            return now;
        });
        double millis = (shown.get(2, TimeUnit.MINUTES) - start) / 1e6;
        perform(() -> playback().momentProperty().removeListener(last));
        return millis;
    }
}
