package altstack.lab;

import altstack.recording.UnavailableException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/// Hands out fresh labs, and keeps a spare warm so that the next one is there at once.
public final class Labs implements AutoCloseable {
    private final ExecutorService starter = Executors.newSingleThreadExecutor(
            Thread.ofPlatform().name("lab-starter").daemon().factory());
    private CompletableFuture<Lab> spare = warmUp();
    private boolean closed;

    private CompletableFuture<Lab> warmUp() {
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

    /// The caller closes it.
    public Lab take() throws UnavailableException {
        Lab lab = await(swap());
        if (lab.isLive()) {
            return lab;
        }
        lab.close();
        return await(swap());
    }

    /// Waits until [#take()] would not have to.
    public void awaitSpare() throws UnavailableException {
        await(current());
    }

    private synchronized CompletableFuture<Lab> current() {
        return spare;
    }

    private synchronized CompletableFuture<Lab> swap() throws UnavailableException {
        if (closed) {
            throw new UnavailableException("the lab is closing");
        }
        CompletableFuture<Lab> taken = spare;
        spare = warmUp();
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
