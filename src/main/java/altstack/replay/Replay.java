package altstack.replay;

import altstack.recording.Entry;
import altstack.recording.Event;
import altstack.recording.Event.Narration;
import altstack.recording.Event.Remark;
import altstack.recording.Recording;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/// A recording as a sequence of steps, any of which can be reached at once.
///
/// It keeps the state of every 64th step as a checkpoint, and computes any other step from the checkpoint before it.
/// That takes far less memory than the recording itself.
public final class Replay implements Iterable<Step> {
    private static final int CHECKPOINT_INTERVAL = 64;
    private static final int RECENT_MARKS = 4;

    /// How many steps of other threads are passed over in search of a thread's next one.
    private static final int LOOKAHEAD = 32;

    private final Recording recording;

    /// For each step, the index of its entry. The entries between that and the next step's entry are its remarks.
    private final int[] starts;

    private final List<Cursor> checkpoints = new ArrayList<>();
    private final List<Mark> marks = new ArrayList<>();

    public Replay(Recording recording) {
        this(recording, _ -> {});
    }

    /// @param observer sees every step once, which spares a long recording a second pass
    public Replay(Recording recording, Consumer<Step> observer) {
        this.recording = recording;
        List<Entry> entries = recording.entries();
        starts = IntStream.range(0, entries.size())
                .filter(index -> !(entries.get(index).event() instanceof Remark))
                .toArray();
        Cursor cursor = new Cursor();
        while (cursor.hasNext()) {
            if (cursor.next % CHECKPOINT_INTERVAL == 0) {
                checkpoints.add(cursor.copy());
            }
            Step step = cursor.next();
            observer.accept(step);
            marks.add(deduplicated(Mark.of(step)));
        }
    }

    /// Reuses an equivalent recent mark. A long run repeats the same few marks, so this saves an object for each
    /// step.
    private Mark deduplicated(Mark mark) {
        for (int i = marks.size() - 1; i >= Math.max(0, marks.size() - RECENT_MARKS); i--) {
            if (marks.get(i).isInterchangeableWith(mark)) {
                return marks.get(i);
            }
        }
        return mark;
    }

    public Recording recording() {
        return recording;
    }

    /// The index of the last step.
    public int last() {
        return starts.length - 1;
    }

    public Step step(int index) {
        Cursor cursor = checkpoints
                .get(Objects.checkIndex(index, starts.length) / CHECKPOINT_INTERVAL)
                .copy();
        Step step = cursor.next();
        while (step.index() < index) {
            step = cursor.next();
        }
        return step;
    }

    public Entry entry(int index) {
        return recording.entries().get(starts[index]);
    }

    private @Nullable Event following(int index) {
        int thread = entry(index).thread();
        for (int later = index + 1; later < Math.min(starts.length, index + LOOKAHEAD); later++) {
            if (entry(later).thread() == thread && !(entry(later).event() instanceof Narration)) {
                return entry(later).event();
            }
        }
        return null;
    }

    /// What a timeline shows of each step.
    public List<Mark> marks() {
        return Collections.unmodifiableList(marks);
    }

    @Override
    public Iterator<Step> iterator() {
        return new Cursor();
    }

    public Stream<Step> steps() {
        return StreamSupport.stream(spliterator(), false);
    }

    private final class Cursor implements Iterator<Step> {
        private int next;
        private ProcessTable processes = new ProcessTable(
                recording.entries().getFirst().thread(), recording.header().program() != null);
        private @Nullable Step cause;
        private History history = new History(recording.header().machine());

        Cursor copy() {
            Cursor copy = new Cursor();
            copy.next = next;
            copy.processes = processes.copy();
            copy.cause = cause;
            copy.history = history;
            return copy;
        }

        @Override
        public boolean hasNext() {
            return next < starts.length;
        }

        @Override
        public Step next() {
            if (!hasNext()) {
                throw new NoSuchElementException();
            }
            int index = next++;
            Entry entry = processes.withKnownThread(entry(index));
            ProcessView before = processes.before(entry);
            ProcessView process = StateReducer.apply(before, entry, index);
            List<Remark> remarks = new ArrayList<>(0);
            int end = hasNext() ? starts[next] : recording.entries().size();
            for (Entry remark : recording.entries().subList(starts[index] + 1, end)) {
                remarks.add((Remark) remark.event());
                process = StateReducer.apply(process, remark, index);
            }
            processes.after(entry, process);
            history = history.next(cause, entry, remarks, before);
            Step step = new Step(
                    index,
                    entry,
                    remarks,
                    cause == null ? null : cause.entry(),
                    before,
                    process,
                    recording.header().machine().redZone(),
                    history,
                    following(index));
            cause = entry.event() instanceof Narration ? cause : step;
            return step;
        }
    }
}
