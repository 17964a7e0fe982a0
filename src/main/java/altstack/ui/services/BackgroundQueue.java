package altstack.ui.services;

import java.lang.System.Logger.Level;
import java.util.concurrent.Callable;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import javafx.beans.property.ReadOnlyIntegerProperty;
import javafx.beans.property.ReadOnlyIntegerWrapper;

/// Runs slow tasks on one background thread, in the order in which they were given. Each task's result, or its
/// failure, is handed back on the JavaFX thread. Use the queue itself only from the JavaFX thread.
public final class BackgroundQueue implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(BackgroundQueue.class.getName());

    private final ExecutorService worker;
    private final Executor window;
    private final Messages messages;
    private final ReadOnlyIntegerWrapper pending = new ReadOnlyIntegerWrapper();

    /// @param window runs a task on the JavaFX thread
    public BackgroundQueue(String name, Executor window, Messages messages) {
        worker = Executors.newSingleThreadExecutor(
                Thread.ofPlatform().name(name).daemon().factory());
        this.window = window;
        this.messages = messages;
    }

    /// How many tasks have not finished.
    public ReadOnlyIntegerProperty pendingProperty() {
        return pending.getReadOnlyProperty();
    }

    public boolean isBusy() {
        return pending.get() > 0;
    }

    /// If the task fails, the user sees the error as a message.
    public <T> void run(Callable<T> work, Consumer<T> then) {
        run(work, then, messages::showError);
    }

    public <T> void run(Callable<T> work, Consumer<T> then, Consumer<Throwable> otherwise) {
        if (worker.isShutdown()) {
            LOG.log(Level.DEBUG, "A task was dropped, because the window is closing");
            return;
        }
        pending.set(pending.get() + 1);
        worker.execute(() -> {
            try {
                T result = work.call();
                finish(() -> then.accept(result));
            } catch (Exception | VirtualMachineError | LinkageError | AssertionError e) {
                finish(() -> otherwise.accept(e));
            }
        });
    }

    private void finish(Runnable last) {
        window.execute(() -> {
            pending.set(pending.get() - 1);
            last.run();
        });
    }

    /// Lets the work that is under way finish, so that a save is not cut short by closing the window.
    @Override
    public void close() {
        worker.close();
    }
}
