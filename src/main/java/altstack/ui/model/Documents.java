package altstack.ui.model;

import altstack.recording.AtomicFile;
import altstack.recording.InputException;
import altstack.recording.Recording;
import altstack.recording.RecordingFile;
import altstack.recording.TextFile;
import altstack.script.Input;
import altstack.script.Script;
import java.nio.file.Path;
import java.util.Optional;

/// Opening and saving files.
public final class Documents {

    /// Asks the user for a file. Either answer is empty if they cancel.
    public interface Picker {
        Optional<Path> open(String title);

        Optional<Path> save(String title, String suggestedName);
    }

    private final Session session;
    private final ProgramDesk desk;
    private final Picker picker;

    Documents(Session session, ProgramDesk desk, Picker picker) {
        this.desk = desk;
        this.session = session;
        this.picker = picker;
    }

    public void open() {
        picker.open("Open a script, a recording, a C file or an executable").ifPresent(this::open);
    }

    public void open(Path file) {
        session.lab()
                .run(
                        () -> Input.of(file),
                        input -> {
                            if (input instanceof Input.OfProgram) {
                                desk.open(file);
                            } else {
                                session.open(input);
                            }
                        },
                        failure -> mend(file, failure));
    }

    /// A script with a bad line opens in the editor, where the line is marked.
    public void mend(Path file, Throwable failure) {
        session.messages().complain(failure);
        if (failure instanceof InputException bad
                && bad.line() > 0
                && !session.editing().isChanged()) {
            session.lab().run(() -> Input.isRecording(file) ? "" : TextFile.read(file), text -> {
                if (!text.isEmpty()) {
                    desk.shownProperty().set(false);
                    session.edit(text, text);
                }
            });
        }
    }

    /// Saves the script or the C source, whichever is on show.
    public void saveSource() {
        boolean program = desk.shownProperty().get();
        Editing editing = program ? desk.editing() : session.editing();
        String text = editing.openProperty().get()
                ? editing.textProperty().get()
                : session.run().script();
        String name = program && !desk.nameProperty().get().isEmpty()
                ? desk.nameProperty().get()
                : session.run().fileName() + (program ? ".c" : Script.EXTENSION);
        if (program && !editing.openProperty().get()) {
            session.messages().complain("There is no C source in the editor to save.");
            return;
        }
        save(program ? "Save the source" : "Save the script", name, file -> AtomicFile.write(file, text), () -> {
            if (text.strip().equals(editing.textProperty().get().strip())) {
                editing.markSaved();
            }
            session.drafts().forgetCopiesOf(text);
        });
    }

    public void saveRecording() {
        Recording recording = session.run().replay().recording();
        save(
                "Save the recording",
                session.run().fileName() + RecordingFile.EXTENSION,
                file -> RecordingFile.write(recording, file),
                () -> {});
    }

    private interface Saver {
        void saveTo(Path file) throws InputException;
    }

    private void save(String title, String name, Saver saver, Runnable then) {
        picker.save(title, name)
                .ifPresent(file -> session.lab()
                        .run(
                                () -> {
                                    saver.saveTo(file);
                                    return file;
                                },
                                _ -> {
                                    then.run();
                                    session.messages().inform("Saved " + file + ".");
                                }));
    }
}
