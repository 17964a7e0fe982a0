package altstack.ui.model;

import altstack.diagram.Theme;
import altstack.export.Exporter;
import altstack.export.Format;
import altstack.export.Screen;
import altstack.export.Storyboard;
import altstack.recording.FileNames;
import altstack.recording.InputException;
import altstack.recording.Texts;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import javafx.beans.property.ReadOnlyDoubleProperty;
import javafx.beans.property.ReadOnlyDoubleWrapper;

/// Exporting the run on show, in the background, with the user's own captions.
public final class Exports implements AutoCloseable {

    public record Request(Format format, String size, Theme theme, int first, int last) {}

    private final Session session;
    private final Documents.Picker picker;
    private final Executor window;
    private final Background background;
    private final ReadOnlyDoubleWrapper progress = new ReadOnlyDoubleWrapper();
    private final Map<Integer, Map<Integer, String>> wordings = new HashMap<>();
    private volatile boolean cancelled;
    private volatile int percent;

    public Exports(Session session, Documents.Picker picker, Executor window) {
        this.session = session;
        this.picker = picker;
        this.window = window;
        background = new Background("export", window, session.messages());
    }

    public ReadOnlyDoubleProperty progressProperty() {
        return progress.getReadOnlyProperty();
    }

    public Background background() {
        return background;
    }

    /// A run's slides, with the captions that have been reworded.
    public Storyboard storyboard(Run run) {
        Storyboard plain = run.storyboard();
        return new Storyboard(
                plain.study(),
                plain.predictions(),
                Map.copyOf(wordings.getOrDefault(run.id(), Map.of())),
                plain.first(),
                plain.last());
    }

    /// A blank text brings the captured caption back.
    public void reword(int step, String text) {
        Run run = session.run();
        Map<Integer, String> own = wordings.computeIfAbsent(run.id(), _ -> new HashMap<>());
        if (text.isBlank()
                || Texts.oneLine(text)
                        .equals(run.storyboard()
                                .caption(run.replay().step(step))
                                .toString())) {
            own.remove(step);
        } else {
            own.put(step, text);
        }
    }

    /// @param done is told the result in words
    public void start(Request request, Consumer<String> done) {
        Exporter exporter;
        try {
            exporter = new Exporter(
                    storyboard(session.run()).between(request.first(), request.last()),
                    Screen.parse(request.size(), request.theme()),
                    1,
                    this::advance);
        } catch (InputException e) {
            done.accept(Messages.sentence(e));
            return;
        }
        picker.save("Export", session.run().fileName() + request.format().extension())
                .ifPresent(chosen -> {
                    cancelled = false;
                    progress.set(0);
                    background.run(
                            () -> exporter.writeTo(named(chosen, request.format())),
                            files -> done.accept(
                                    files.size() == 1
                                            ? "Saved " + files.getFirst() + "."
                                            : "Saved " + files.size() + " files, from " + files.getFirst() + "."),
                            failure -> done.accept(
                                    failure instanceof CancellationException
                                            ? "Cancelled. Nothing was written."
                                            : Messages.sentence(failure)));
                });
    }

    /// The dialog has not asked about the name with its extension, so a file of that name is left alone.
    private static Path named(Path chosen, Format format) throws InputException {
        if (FileNames.extension(chosen).equals(format.extension())) {
            return chosen;
        }
        Path full = chosen.resolveSibling(chosen.getFileName() + format.extension());
        if (Files.exists(full)) {
            throw new InputException(
                    full.toString(), 0, "it exists already. To replace it, choose it by its full name.");
        }
        return full;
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

    public void cancel() {
        cancelled = true;
    }

    @Override
    public void close() {
        cancel();
        background.close();
    }
}
