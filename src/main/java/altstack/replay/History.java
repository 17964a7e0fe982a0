package altstack.replay;

import altstack.recording.Entry;
import altstack.recording.Event;
import altstack.recording.Event.ActionCall;
import altstack.recording.Event.Arrived;
import altstack.recording.Event.Delivered;
import altstack.recording.Event.Faulted;
import altstack.recording.Event.MaskCall;
import altstack.recording.Event.Narration;
import altstack.recording.Event.Overflowed;
import altstack.recording.Event.Raised;
import altstack.recording.Event.Sent;
import altstack.recording.Event.StackCall;
import altstack.recording.Event.Surveyed;
import altstack.recording.Event.Undelivered;
import altstack.recording.KernelFrame;
import altstack.recording.Machine;
import altstack.recording.Region;
import altstack.recording.Signal;
import altstack.recording.StackFlags;
import altstack.recording.StackT;
import altstack.replay.Decision.Source;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// What a step needs to know of the run so far, beyond the state of the process: where each signal came from, and
/// which topics have come up. It is immutable, and most steps share the one of the step before.
public final class History {
    /// Something that a picture leaves out until the run has met it.
    public enum Topic {
        SIGNAL,
        ALTERNATE_STACK,
        AUTODISARM
    }

    private record Addressed(int thread, Signal signal) {}

    /// @param count how many are waiting, which is more than one only for a signal that is queued
    /// @param waited whether it was blocked when it was sent
    private record Pending(Source source, int count, boolean waited) {}

    private static final Set<String> TIMER_SIGNALS = Set.of("SIGALRM", "SIGVTALRM", "SIGPROF");

    /// The history of a step that was made by hand, and not by a [Replay].
    static final History NONE = new History(new Machine("", "x86-64", "", "", 4096, 2048, 8192, 2048, 8192));

    private final Machine machine;
    private final Set<Topic> topics;
    private final Map<Addressed, Pending> sent;
    private final Map<Integer, Region> unwritable;
    private final @Nullable Step narrated;

    History(Machine machine) {
        this(machine, EnumSet.noneOf(Topic.class), Map.of(), Map.of(), null);
    }

    private History(
            Machine machine,
            Set<Topic> topics,
            Map<Addressed, Pending> sent,
            Map<Integer, Region> unwritable,
            @Nullable Step narrated) {
        this.machine = machine;
        this.topics = topics;
        this.sent = sent;
        this.unwritable = unwritable;
        this.narrated = narrated;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof History that
                && machine.equals(that.machine)
                && topics.equals(that.topics)
                && sent.equals(that.sent)
                && unwritable.equals(that.unwritable)
                && Objects.equals(narrated, that.narrated);
    }

    @Override
    public int hashCode() {
        return Objects.hash(topics, sent);
    }

    public boolean hasMet(Topic topic) {
        return topics.contains(topic);
    }

    /// For a step of narration, the last step in which something happened.
    public Optional<Step> narrated() {
        return Optional.ofNullable(narrated);
    }

    /// How many of a pending signal are waiting for a thread. Format 1 does not record that, so they are also counted.
    public int waiting(ThreadView thread, Signal signal) {
        int counted = sent.get(new Addressed(thread.tid(), signal)) instanceof Pending known ? known.count() : 0;
        return Math.max(counted, thread.state().queued(signal));
    }

    /// Whether a signal that now goes through the gates had to wait at the first.
    public boolean hasWaited(int thread, Signal signal) {
        return sent.get(new Addressed(thread, signal)) instanceof Pending known && known.waited();
    }

    /// The `ss_flags` that are worth showing so far.
    public List<StackFlags> stackFlags() {
        return hasMet(Topic.AUTODISARM) ? StackFlags.ALL : List.of(StackFlags.ONSTACK, StackFlags.DISABLE);
    }

    Machine machine() {
        return machine;
    }

    Optional<Source> sourceOf(int thread, Signal signal) {
        return Optional.ofNullable(sent.get(new Addressed(thread, signal))).map(Pending::source);
    }

    /// The source that a `siginfo_t` names.
    static Source sourceOf(KernelFrame.Info info, ProcessView process) {
        if (info.fault()) {
            return Source.FAULT;
        }
        return switch (info.code()) {
            case "SI_TIMER" -> Source.TIMER;
            case "SI_USER", "SI_TKILL", "SI_QUEUE" -> info.pid() == process.id() ? Source.RAISE : Source.OTHER_PROCESS;
            // alarm and setitimer send their signals with SI_KERNEL.
            case "SI_KERNEL" -> TIMER_SIGNALS.contains(new Signal(info.signo()).name()) ? Source.TIMER : Source.KERNEL;
            default -> Source.KERNEL;
        };
    }

    /// Whether the tracer found memory that cannot be written in this region, when a thread last registered it.
    boolean isPartlyUnwritable(Region region) {
        return unwritable.containsValue(region);
    }

    /// The history of the next step, which includes that step's own event.
    ///
    /// @param previous the last step that was not narration, if there has been one
    History next(@Nullable Step previous, Entry entry, Iterable<Event.Remark> remarks, ProcessView before) {
        Step subject = entry.event() instanceof Narration ? previous : null;
        // The step before has used its signal up. After narration, that has been allowed for already.
        Map<Addressed, Pending> signals = previous == null || narrated != null ? sent : withoutSpent(previous);
        signals = withNew(signals, entry, before);
        Map<Integer, Region> regions = unwritable;
        for (Event.Remark remark : remarks) {
            if (remark instanceof Surveyed survey && (!survey.writable() || regions.containsKey(entry.thread()))) {
                regions = with(regions, entry.thread(), survey.writable() ? null : survey.region());
            }
        }
        Set<Topic> met = withTopicsOf(entry);
        boolean same = subject == null && narrated == null && met.size() == topics.size();
        return same && signals.equals(sent) && regions.equals(unwritable)
                ? this
                : new History(machine, met, signals, regions, subject);
    }

    private Map<Addressed, Pending> withoutSpent(Step previous) {
        Signal signal = switch (previous.event()) {
            case Delivered delivery -> delivery.action().signal();
            case Arrived arrival -> arrival.signal();
            case Undelivered failure when !failure.signal().equals(Signal.SEGV) -> failure.signal();
            default -> null;
        };
        Addressed key = signal == null ? null : new Addressed(previous.entry().thread(), signal);
        if (key == null || !(sent.get(key) instanceof Pending known)) {
            return sent;
        }
        // The lab keeps the source, because it records no new fault when a handler returns to a faulting instruction.
        return with(
                sent,
                key,
                previous.isTraced()
                        ? null
                        : new Pending(
                                known.source(), Math.max(0, known.count() - 1), known.waited() && known.count() > 1));
    }

    private static Map<Addressed, Pending> withNew(Map<Addressed, Pending> signals, Entry entry, ProcessView before) {
        return switch (entry.event()) {
            case Raised raised -> withNew(signals, entry, before, raised.signal(), Source.RAISE);
            case Sent outside ->
                withNew(
                        signals,
                        entry,
                        before,
                        outside.signal(),
                        outside.source() == Sent.Source.TIMER ? Source.TIMER : Source.OTHER_PROCESS);
            case Faulted fault -> withNew(signals, entry, before, fault.signal(), Source.FAULT);
            case Overflowed _ -> withNew(signals, entry, before, Signal.SEGV, Source.FAULT);
            case Undelivered failure
            when !failure.signal().equals(Signal.SEGV) -> withNew(signals, entry, before, Signal.SEGV, Source.KERNEL);
            default -> signals;
        };
    }

    private static Map<Addressed, Pending> withNew(
            Map<Addressed, Pending> signals, Entry entry, ProcessView before, Signal signal, Source source) {
        Addressed key = new Addressed(entry.thread(), signal);
        boolean queues = signal.isQueued()
                && before.thread(entry.thread())
                        .filter(thread -> thread.state().pending().has(signal))
                        .isPresent();
        int count = queues && signals.get(key) instanceof Pending old ? old.count() + 1 : 1;
        boolean waits = source != Source.FAULT
                && source != Source.KERNEL
                && entry.state() != null
                && entry.state().blocked().has(signal);
        return with(signals, key, new Pending(source, count, waits));
    }

    private Set<Topic> withTopicsOf(Entry entry) {
        Set<Topic> met = EnumSet.noneOf(Topic.class);
        met.addAll(topics);
        switch (entry.event()) {
            case Raised _, Faulted _, Overflowed _, Sent _, Arrived _, Delivered _, Undelivered _, MaskCall _ ->
                met.add(Topic.SIGNAL);
            case ActionCall call when call.requested().wantsAlternateStack() -> met.add(Topic.ALTERNATE_STACK);
            case StackCall call -> {
                met.add(Topic.ALTERNATE_STACK);
                if (call.requested() instanceof StackT stack && stack.flags().has(StackFlags.AUTODISARM)) {
                    met.add(Topic.AUTODISARM);
                }
            }
            default -> {
                // No other event brings up a topic.
            }
        }
        return met;
    }

    /// A copy of a map with one value set, or removed if it is null.
    private static <K, V> Map<K, V> with(Map<K, V> map, K key, @Nullable V value) {
        Map<K, V> copy = new HashMap<>(map);
        copy.compute(key, (_, _) -> value);
        return copy;
    }
}
