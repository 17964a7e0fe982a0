package altstack.ui.model;

import altstack.analysis.Report;
import altstack.analysis.Study;
import altstack.export.Storyboard;
import altstack.recording.Header;
import altstack.recording.Machine;
import altstack.recording.Numbers;
import altstack.recording.Recording;
import altstack.recording.Texts;
import altstack.replay.Prediction;
import altstack.replay.Replay;
import altstack.script.Lesson;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/// One run in the window's history. A run that grows is replaced by a longer one with the same id.
///
/// @param parent the id of the run that this one branched from, or 0
/// @param family the id of its oldest ancestor
/// @param script all of the script, including any lines that did not get to run
public record Run(
        int id,
        int parent,
        int family,
        String name,
        Origin origin,
        @Nullable Lesson lesson,
        String script,
        Replay replay,
        List<Prediction> predictions,
        Report report) {

    public enum Origin {
        /// Run by this window, on this machine.
        LIVE,
        /// Read from a file.
        RECORDED
    }

    private static final AtomicInteger IDS = new AtomicInteger();

    static Run of(String name, Origin origin, @Nullable Lesson lesson, Recording recording) {
        int id = IDS.incrementAndGet();
        return of(id, 0, id, name, origin, lesson, recording);
    }

    private static Run of(
            int id, int parent, int family, String name, Origin origin, @Nullable Lesson lesson, Recording recording) {
        Study study = Study.of(recording);
        return new Run(
                id,
                parent,
                family,
                name,
                origin,
                lesson,
                recording.header().script(),
                study.replay(),
                Prediction.in(study.replay()),
                study.report());
    }

    Run grownTo(Recording recording) {
        return of(id, parent, family, name, origin, lesson, recording);
    }

    Run branch(String branchName, Recording recording) {
        return of(IDS.incrementAndGet(), id, family, branchName, Origin.LIVE, null, recording);
    }

    public Header header() {
        return replay.recording().header();
    }

    /// A name for its files, without an extension.
    public String fileName() {
        String base =
                lesson != null ? lesson.id() : name.replaceFirst("\\.\\w+$", "").replaceAll("[^\\p{L}\\p{N}]+", "-");
        String trimmed = base.replaceAll("^-|-$", "").toLowerCase(Locale.ROOT);
        return trimmed.isEmpty() ? "run" : trimmed.substring(0, Math.min(trimmed.length(), 48));
    }

    /// `Live · Linux 6.18 x86-64`
    public String provenance() {
        Machine machine = header().machine();
        return origin == Origin.LIVE
                ? "Live · " + machine.system()
                : "Recorded · " + machine.system() + ", " + machine.cpu();
    }

    public boolean isTraced() {
        return header().program() != null;
    }

    public Storyboard storyboard() {
        return new Storyboard(new Study(replay, report), predictions, Map.of(), 0, replay.last());
    }

    /// Its name and its length, for a menu.
    public String describe() {
        return Texts.excerpt(name) + "  (" + Numbers.counted(replay.last(), "step") + ")";
    }
}
