package altstack.lab;

import static java.util.Objects.requireNonNull;

import altstack.recording.Action;
import altstack.recording.Entry;
import altstack.recording.Event;
import altstack.recording.Event.ActionCall;
import altstack.recording.Event.Delivered;
import altstack.recording.Event.Ended;
import altstack.recording.Event.Overflowed;
import altstack.recording.Frame;
import altstack.recording.Outcome;
import altstack.recording.Range;
import altstack.recording.Region;
import altstack.recording.Signal;
import altstack.recording.ThreadState;
import altstack.recording.Wear;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// The entries of a run so far, and the latest of what they say.
final class LabRecorder {
    /// How far above the lowest mark an overflow's last frame may lie.
    private static final int OVERFLOW_SLACK = 512;

    private final Regions regions;
    private final Threads threads;
    private final List<Entry> entries = new ArrayList<>();
    private final Map<Integer, ThreadState> states = new HashMap<>();
    private final Map<Signal, Action> actions = new HashMap<>();
    private int line;
    private int firstOfDeed;
    private @Nullable Outcome outcome;

    LabRecorder(Regions regions, Threads threads) {
        this.regions = regions;
        this.threads = threads;
    }

    List<Entry> entries() {
        return entries;
    }

    void atLine(int number) {
        line = number;
    }

    void beginDeed() {
        firstOfDeed = entries.size();
    }

    /// What the last deed caused.
    <T extends Event> Stream<T> recent(Class<T> type) {
        return entries.subList(firstOfDeed, entries.size()).stream()
                .map(Entry::event)
                .filter(type::isInstance)
                .map(type::cast);
    }

    ThreadState state(LabThread thread) {
        return requireNonNull(states.get(thread.tid()));
    }

    Action action(Signal signal) {
        return actions.getOrDefault(signal, Action.byDefault(signal));
    }

    @Nullable
    Outcome outcome() {
        return outcome;
    }

    /// Adds an event with the kernel's own answer about the thread.
    void observed(LabThread thread, Event event) {
        add(thread, event, thread.worker.state());
    }

    void add(LabThread thread, Event event, @Nullable ThreadState state) {
        entries.add(new Entry(line, thread.tid(), event, state, List.of(), null));
        if (state != null) {
            states.put(thread.tid(), state);
        }
        switch (event) {
            case ActionCall call
            when call.errno() == null -> actions.put(call.requested().signal(), call.requested());
            case Delivered delivery
            when delivery.reset() -> actions.remove(delivery.action().signal());
            case Ended ended -> outcome = ended.outcome();
            default -> {
                // The lab needs to remember nothing else.
            }
        }
    }

    /// Looks at the paint, and gives what is new to the entry that caused it.
    void noteWear() {
        List<Wear> wear = new ArrayList<>();
        for (PaintedRegion painted : regions.live()) {
            painted.look(outcome == null).ifPresent(wear::add);
            if (outcome == null && isVacant(painted.region())) {
                painted.repaint();
            }
        }
        if (wear.isEmpty()) {
            return;
        }
        int last = entries.size() - 1;
        int cause = IntStream.rangeClosed(firstOfDeed, last)
                .filter(index -> entries.get(index).event() instanceof Overflowed)
                .findFirst()
                .orElse(last);
        // An overflow does the damage, and a handler that follows it may be the one to wear another region.
        for (Wear worn : wear) {
            boolean overflowed = entries.get(cause).event() instanceof Overflowed(Frame frame)
                    && frame.range().overlaps(new Range(worn.lowest(), OVERFLOW_SLACK));
            int index = overflowed ? cause : last;
            Entry entry = entries.get(index);
            List<Wear> all =
                    Stream.concat(entry.wear().stream(), Stream.of(worn)).toList();
            entries.set(index, entry.with(all));
        }
    }

    private boolean isVacant(Region region) {
        return threads.all().stream()
                .flatMap(thread -> thread.activeFrames.stream())
                .noneMatch(active -> active.range().overlaps(region.reach()));
    }
}
