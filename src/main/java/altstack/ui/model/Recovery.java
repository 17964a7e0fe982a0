package altstack.ui.model;

import altstack.preferences.Drafts;
import altstack.tracer.CSource;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;
import java.util.stream.Stream;

/// Giving back what was typed and never saved, in this window or in one that has gone.
public final class Recovery {
    static final String WHERE = "File, Unsaved work";

    private final Session session;
    private final ProgramDesk desk;

    Recovery(Session session, ProgramDesk desk) {
        this.session = session;
        this.desk = desk;
    }

    /// The drafts that are in no editor now, the newest first.
    public List<Drafts.Draft> unsaved() {
        List<String> inUse = Stream.of(session.editing(), desk.editing())
                .flatMap(editing -> editing.draftName().stream())
                .toList();
        return session.drafts().available().stream()
                .filter(draft -> draft.orphan()
                        || !(inUse.contains(draft.name()) || draft.name().startsWith(Session.CLICKED)))
                .toList();
    }

    /// Offers the newest draft of a window that has gone.
    public void offer() {
        session.lab()
                .run(
                        () -> session.drafts().available().stream()
                                .filter(Drafts.Draft::orphan)
                                .toList(),
                        orphans -> orphans.stream().findFirst().ifPresent(draft -> offer(draft, orphans.size() > 1)));
    }

    private void offer(Drafts.Draft draft, boolean more) {
        SequencedMap<String, Runnable> offers = new LinkedHashMap<>();
        offers.put("Restore", () -> restore(draft));
        offers.put("Discard", () -> release(draft, this::offer));
        session.messages()
                .offer(
                        "An earlier window left unsaved work: " + draft.describe() + "."
                                + (more ? " There is more under " + WHERE + "." : ""),
                        offers);
    }

    public void restore(Drafts.Draft draft) {
        session.messages().clear();
        if (CSource.isNamed(draft.name())) {
            desk.restore(draft.title(), draft.text());
        } else {
            desk.shownProperty().set(false);
            session.edit("", draft.text());
        }
        release(draft, () -> {});
    }

    private void release(Drafts.Draft draft, Runnable then) {
        session.lab()
                .run(
                        () -> {
                            session.drafts().flush();
                            Drafts.delete(draft.file());
                            return draft;
                        },
                        _ -> then.run());
    }
}
