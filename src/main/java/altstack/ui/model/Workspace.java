package altstack.ui.model;

import altstack.preferences.UserFolders;
import java.util.concurrent.Executor;

/// All the models of one window.
public record Workspace(
        Session session,
        ProgramDesk desk,
        Documents documents,
        Recovery recovery,
        Exports exports,
        Comparisons comparisons,
        PosixTable posix)
        implements AutoCloseable {

    /// @param window runs a task on the JavaFX thread
    public static Workspace of(Bench bench, Run first, UserFolders folders, Documents.Picker picker, Executor window) {
        Session session = new Session(bench, first, folders, window);
        ProgramDesk desk = new ProgramDesk(session, window);
        return new Workspace(
                session,
                desk,
                new Documents(session, desk, picker),
                new Recovery(session, desk),
                new Exports(session, picker, window),
                new Comparisons(session, desk, picker),
                new PosixTable(session, window));
    }

    @Override
    public void close() {
        exports.close();
        desk.close();
        session.close();
    }
}
