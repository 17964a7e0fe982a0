package altstack.ui.model;

import static java.util.Objects.requireNonNullElse;

import altstack.recording.InputException;
import altstack.recording.TextFile;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/// Copies of unsaved text, kept on disk so that they survive a kill.
///
/// A file's name starts with its window's process id and start time. When no such process exists,
/// the file is an orphan and is offered back.
public final class Drafts implements AutoCloseable {
    private static final long DELAY_MILLIS = 200;

    public record Orphan(Path file, String text) {}

    private final Path folder;
    private final String owner = tagOf(ProcessHandle.current());
    private final Consumer<InputException> onFailure;
    private final Map<String, String> unwritten = new ConcurrentHashMap<>();
    private final ScheduledExecutorService writer = Executors.newSingleThreadScheduledExecutor(
            Thread.ofPlatform().name("drafts").daemon().factory());
    private boolean failed;

    /// @param onFailure is told once, on a background thread, if copies cannot be kept
    Drafts(UserFolders folders, Consumer<InputException> onFailure) {
        folder = folders.state().resolve("drafts");
        this.onFailure = onFailure;
    }

    private static String tagOf(ProcessHandle process) {
        return process.pid() + "-"
                + process.info().startInstant().map(Instant::getEpochSecond).orElse(0L) + "-";
    }

    /// @param name tells this text from the window's others, and ends in `.lab` or `.c`
    void keep(String name, String text) {
        unwritten.put(name, text);
        if (!writer.isShutdown()) {
            var _ = writer.schedule(this::flush, DELAY_MILLIS, TimeUnit.MILLISECONDS);
        }
    }

    void forget(String name) {
        keep(name, "");
    }

    synchronized void flush() {
        for (String name : List.copyOf(unwritten.keySet())) {
            Path file = folder.resolve(owner + name);
            String text = requireNonNullElse(unwritten.remove(name), "");
            try {
                if (text.isBlank()) {
                    delete(file);
                } else {
                    UserFolders.write(file, text);
                }
            } catch (InputException e) {
                if (!failed) {
                    onFailure.accept(e);
                }
                failed = true;
            }
        }
    }

    static void delete(Path file) throws InputException {
        try {
            if (Files.exists(file)) {
                Files.deleteIfExists(file);
            }
        } catch (IOException e) {
            throw InputException.of(file, "delete", e);
        }
    }

    /// The newest draft of a window that is no longer open.
    Optional<Orphan> orphan() {
        File[] files = requireNonNullElse(
                folder.toFile().listFiles((_, name) -> name.matches("\\d{1,9}-\\d{1,12}-.*\\.(lab|c)")), new File[0]);
        return Arrays.stream(files)
                .filter(file -> !isOwned(file.getName()))
                .sorted(Comparator.comparingLong(File::lastModified).reversed())
                .flatMap(file -> read(file.toPath()).stream())
                .findFirst();
    }

    /// Two JVMs can disagree by a second about when a process started.
    private static boolean isOwned(String name) {
        String[] tag = name.split("-", 3);
        return ProcessHandle.of(Long.parseLong(tag[0]))
                .flatMap(process -> process.info().startInstant())
                .filter(start -> Math.abs(start.getEpochSecond() - Long.parseLong(tag[1])) <= 2)
                .isPresent();
    }

    private static Optional<Orphan> read(Path file) {
        try {
            return Optional.of(new Orphan(file, TextFile.read(file)));
        } catch (InputException e) {
            return Optional.empty();
        }
    }

    @Override
    public void close() {
        writer.shutdown();
        flush();
    }
}
