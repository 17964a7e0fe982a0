package altstack.lab;

import altstack.recording.UnavailableException;
import java.lang.System.Logger.Level;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/// Hands out fresh labs, and keeps a spare one started, so that the next one is there at once.
public final class Labs implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(Labs.class.getName());
    private final ExecutorService starter = Executors.newSingleThreadExecutor(
            Thread.ofPlatform().name("lab-starter").daemon().factory());
    private CompletableFuture<Lab> spare = startInBackground();
    private boolean closed;

    private CompletableFuture<Lab> startInBackground() {
        return CompletableFuture.supplyAsync(
                () -> {
                    try {
                        return Lab.start();
                    } catch (UnavailableException e) {
                        throw new CompletionException(e);
                    }
                },
                starter);
    }

    /// Returns a lab that has run nothing yet. The caller closes it.
    public Lab take() throws UnavailableException {
        Lab lab = await(takeSpare());
        if (lab.isLive()) {
            return lab;
        }
        LOG.log(Level.INFO, "The spare host had died, so another is started");
        lab.close();
        return await(takeSpare());
    }

    /// Waits until the spare has started, so that [#take()] will return at once.
    public void awaitSpare() throws UnavailableException {
        await(current());
    }

    private synchronized CompletableFuture<Lab> current() {
        return spare;
    }

    private synchronized CompletableFuture<Lab> takeSpare() throws UnavailableException {
        if (closed) {
            throw new UnavailableException("the lab is closing");
        }
        CompletableFuture<Lab> taken = spare;
        spare = startInBackground();
        return taken;
    }

    private static Lab await(CompletableFuture<Lab> lab) throws UnavailableException {
        try {
            return lab.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof UnavailableException cause
                    ? cause
                    : new UnavailableException(String.valueOf(e.getMessage()));
        }
    }

    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            var _ = spare.thenAccept(Lab::close);
            starter.shutdown();
        }
    }
}
