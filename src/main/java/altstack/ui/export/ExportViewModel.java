package altstack.ui.export;

import static java.util.Objects.requireNonNullElse;

import altstack.diagram.Theme;
import altstack.export.Exporter;
import altstack.export.Format;
import altstack.export.Screen;
import altstack.export.Storyboard;
import altstack.recording.FileNames;
import altstack.recording.InputException;
import altstack.recording.Texts;
import altstack.runs.Run;
import altstack.ui.services.BackgroundQueue;
import altstack.ui.services.FilePicker;
import altstack.ui.services.Messages;
import altstack.ui.session.Session;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import javafx.beans.property.ReadOnlyDoubleProperty;
import javafx.beans.property.ReadOnlyDoubleWrapper;
import org.jspecify.annotations.Nullable;

/// Exporting the run on show, in the background, with the user's own captions.
public final class ExportViewModel implements AutoCloseable {

    record Request(Format format, String size, Theme theme, int first, int last) {}

    private final Session session;
    private final FilePicker picker;
    private final Executor window;
    private final BackgroundQueue queue;
    private final ReadOnlyDoubleWrapper progress = new ReadOnlyDoubleWrapper();
    private final Map<Integer, Map<Integer, String>> captionsByRun = new HashMap<>();
    private @Nullable Request lastRequest;
    private int lastRun;
    private volatile boolean cancelled;
    private volatile int percent;

    public ExportViewModel(Session session, FilePicker picker, Executor window) {
        this.session = session;
        this.picker = picker;
        this.window = window;
        queue = new BackgroundQueue("export", window, session.messages());
    }

    ReadOnlyDoubleProperty progressProperty() {
        return progress.getReadOnlyProperty();
    }

    BackgroundQueue queue() {
        return queue;
    }

    /// A run's slides, with the captions that have been reworded.
    public Storyboard storyboard(Run run) {
        return storyboard(run, Map.copyOf(captionsByRun.getOrDefault(run.id(), Map.of())));
    }

    private static Storyboard storyboard(Run run, Map<Integer, String> captions) {
        return new Storyboard(
                run.study(), run.predictions(), captions, 0, run.replay().last());
    }

    /// Gives a step the user's own caption. A blank text restores the original one.
    void reword(int step, String text) {
        Run run = session.run();
        Map<Integer, String> own = captionsByRun.computeIfAbsent(run.id(), _ -> new HashMap<>());
        if (text.isBlank()
                || Texts.oneLine(text)
                        .equals(storyboard(run, Map.of())
                                .caption(run.replay().step(step))
                                .toString())) {
            own.remove(step);
        } else {
            own.put(step, text);
        }
    }

    /// The choices that the dialog opens with: those of the last export. Its range of steps is kept only for the
    /// same run.
    Request defaultRequest() {
        Run run = session.run();
        Request request = requireNonNullElse(
                lastRequest,
                new Request(Format.HTML, "", session.settings().theme().get(), 0, 0));
        return lastRun == run.id()
                ? request
                : new Request(
                        request.format(),
                        request.size(),
                        request.theme(),
                        0,
                        run.replay().last());
    }

    /// Asks for a file, and starts to write it in the background.
    ///
    /// @param done is given a sentence on how the export ended
    /// @param ask is given a question about replacing files, and what to do if the answer is yes
    void start(Request request, Consumer<String> done, BiConsumer<String, Runnable> ask) {
        lastRequest = request;
        lastRun = session.run().id();
        try {
            Exporter exporter = new Exporter(
                    storyboard(session.run()).between(request.first(), request.last()),
                    Screen.parse(request.size(), request.theme()),
                    1,
                    this::advance);
            String extension = request.format().extension();
            if (picker.save("Export", session.run().fileName() + extension).orElse(null) instanceof Path chosen) {
                Path file = FileNames.extension(chosen).equals(extension)
                        ? chosen
                        : chosen.resolveSibling(chosen.getFileName() + extension);
                // The file dialog has confirmed only the name that was typed. An added extension or a slide's
                // number gives other names, and replacing those needs a question of its own.
                List<Path> existing = exporter.targets(file).stream()
                        .filter(target -> !target.equals(chosen) && Files.exists(target))
                        .toList();
                if (existing.isEmpty()) {
                    write(exporter, file, done);
                } else {
                    ask.accept(
                            existing.getFirst().getFileName()
                                    + (existing.size() == 1
                                            ? " exists"
                                            : " and " + (existing.size() - 1) + " more exist")
                                    + " already.",
                            () -> write(exporter, file, done));
                }
            }
        } catch (InputException e) {
            done.accept(Messages.sentence(e));
        }
    }

    private void write(Exporter exporter, Path file, Consumer<String> done) {
        cancelled = false;
        progress.set(0);
        queue.run(
                () -> {
                    List<Path> files = exporter.writeTo(file);
                    return "Saved " + (files.size() == 1 ? "" : files.size() + " files, from ") + files.getFirst() + "."
                            + exporter.warning(file).map(" "::concat).orElse("");
                },
                done,
                failure -> done.accept(
                        failure instanceof CancellationException
                                ? "Cancelled. Nothing was written."
                                : Messages.sentence(failure)));
    }

    private void advance(double share) {
        if (cancelled) {
            throw new CancellationException();
        }
        if ((int) (share * 100) != percent) {
            percent = (int) (share * 100);
            window.execute(() -> progress.set(share));
        }
    }

    void cancel() {
        cancelled = true;
    }

    @Override
    public void close() {
        cancel();
        queue.close();
    }
}
