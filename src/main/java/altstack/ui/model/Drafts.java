package altstack.ui.model;

import static java.util.Objects.requireNonNullElse;

import altstack.recording.InputException;
import altstack.recording.Numbers;
import altstack.recording.TextFile;
import altstack.recording.Texts;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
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
    private static final int MOST_LISTED = 20;
    private static final DateTimeFormatter WHEN =
            DateTimeFormatter.ofPattern("d MMM HH:mm", Locale.ENGLISH).withZone(ZoneId.systemDefault());

    /// @param orphan its window has gone
    public record Draft(Path file, String text, boolean orphan) {
        String name() {
            return String.valueOf(file.getFileName()).split("-", 3)[2];
        }

        /// The name without the number that keeps it apart from the window's other drafts.
        String title() {
            return name().replaceFirst("^\\d+-", "");
        }

        /// A script has no name of its own, so it is known by how it begins.
        public String describe() {
            String what = name().endsWith(".c")
                    ? title()
                    : "a script that begins \""
                            + Texts.excerpt(text.strip().lines().findFirst().orElse("")) + "\"";
            return Texts.printable(what) + ", " + Numbers.counted(text.lines().count(), "line") + ", from "
                    + WHEN.format(Instant.ofEpochMilli(file.toFile().lastModified()));
        }
    }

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

    /// This window's drafts and those of windows that have gone, the newest first.
    List<Draft> available() {
        flush();
        File[] files = requireNonNullElse(
                folder.toFile().listFiles((_, name) -> name.matches("\\d{1,9}-\\d{1,12}-.*\\.(lab|c)")), new File[0]);
        return Arrays.stream(files)
                .filter(file -> file.getName().startsWith(owner) || !isOwned(file.getName()))
                .sorted(Comparator.comparingLong(File::lastModified).reversed())
                .flatMap(file -> read(file.toPath(), !file.getName().startsWith(owner)).stream())
                .limit(MOST_LISTED)
                .toList();
    }

    /// For a text that has just been saved, however it came about.
    void forgetCopiesOf(String text) {
        available().stream()
                .filter(draft -> !draft.orphan() && draft.text().strip().equals(text.strip()))
                .forEach(draft -> forget(draft.name()));
    }

    /// Two JVMs can disagree by a second about when a process started.
    private static boolean isOwned(String name) {
        String[] tag = name.split("-", 3);
        return ProcessHandle.of(Long.parseLong(tag[0]))
                .flatMap(process -> process.info().startInstant())
                .filter(start -> Math.abs(start.getEpochSecond() - Long.parseLong(tag[1])) <= 2)
                .isPresent();
    }

    private static Optional<Draft> read(Path file, boolean orphan) {
        try {
            return Optional.of(new Draft(file, TextFile.read(file), orphan));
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
