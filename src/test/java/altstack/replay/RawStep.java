package altstack.replay;

import static java.util.Objects.requireNonNullElse;

import altstack.recording.Action;
import altstack.recording.Calls;
import altstack.recording.Entry;
import altstack.recording.Event;
import altstack.recording.Event.ActionCall;
import altstack.recording.Event.Allocated;
import altstack.recording.Event.Arrived;
import altstack.recording.Event.Delivered;
import altstack.recording.Event.Ended;
import altstack.recording.Event.Execed;
import altstack.recording.Event.Inherited;
import altstack.recording.Event.Jumped;
import altstack.recording.Event.Narration;
import altstack.recording.Event.Raised;
import altstack.recording.Event.Remark;
import altstack.recording.Event.Resurveyed;
import altstack.recording.Event.Returned;
import altstack.recording.Event.Sent;
import altstack.recording.Event.Spawned;
import altstack.recording.Event.Surveyed;
import altstack.recording.Event.Switched;
import altstack.recording.Event.Undelivered;
import altstack.recording.KernelFrame;
import altstack.recording.Recording;
import altstack.recording.Region;
import altstack.recording.Signal;
import altstack.recording.ThreadState;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/// What the raw entries of a recording say about one step. It shares no code with the replay, so that it can judge
/// the captions.
///
/// @param entries all of the recording's, remarks included
/// @param at the index of this step's entry
/// @param pid the process that the entry's thread is in
/// @param actions those that were in force before the entry
/// @param before the thread's last state before the entry, or its first
/// @param regions by name, as they were last described
/// @param calls the thread's latest backtrace, or null in the lab
record RawStep(
        List<Entry> entries,
        int at,
        int pid,
        Map<Signal, Action> actions,
        ThreadState before,
        ThreadState after,
        Map<String, Region> regions,
        Calls calls) {

    static List<RawStep> of(Recording recording) {
        List<Entry> entries = recording.entries();
        Map<Integer, Integer> processOf = new HashMap<>();
        Map<Integer, Map<Signal, Action>> actionsOf = new HashMap<>();
        Map<Integer, ThreadState> states = new HashMap<>();
        Map<Integer, Calls> calls = new HashMap<>();
        Map<String, Region> regions = new HashMap<>();
        List<RawStep> steps = new ArrayList<>();
        int root = entries.getFirst().thread();
        for (int at = 0; at < entries.size(); at++) {
            Entry entry = entries.get(at);
            int tid = entry.thread();
            if (entry.event() instanceof Spawned spawn) {
                int parent = processOf.getOrDefault(spawn.parent(), root);
                processOf.put(tid, spawn.kind() == Spawned.Kind.THREAD ? parent : tid);
                actionsOf.putIfAbsent(processOf.get(tid), new HashMap<>(actionsOf.get(parent)));
            }
            int pid = processOf.getOrDefault(tid, root);
            Map<Signal, Action> actions = actionsOf.computeIfAbsent(pid, _ -> new HashMap<>());
            ThreadState before = states.getOrDefault(tid, entry.state());
            states.put(tid, requireNonNullElse(entry.state(), before));
            calls.compute(tid, (_, old) -> entry.calls() == null ? old : entry.calls());
            if (!(entry.event() instanceof Remark)) {
                regions = new HashMap<>(regions);
                steps.add(new RawStep(
                        entries, at, pid, Map.copyOf(actions), before, states.get(tid), regions, calls.get(tid)));
            }
            switch (entry.event()) {
                case ActionCall(Action action, String errno) when errno == null -> actions.put(action.signal(), action);
                case Inherited(Action action) -> actions.put(action.signal(), action);
                case Delivered delivery
                when delivery.reset() -> actions.remove(delivery.action().signal());
                case Execed _ -> actions.values().removeIf(Action::catches);
                case Allocated(Region region) -> regions.put(region.name(), region);
                case Resurveyed(Region region) -> regions.put(region.name(), region);
                case Surveyed survey -> regions.put(survey.region().name(), survey.region());
                default -> {
                    // No other event changes an action or a region.
                }
            }
        }
        return steps;
    }

    Event event() {
        return entries.get(at).event();
    }

    <T extends Event> T as(Class<T> type) {
        return type.cast(event());
    }

    /// The signal that the event is about.
    Signal signal() {
        return switch (event()) {
            case Raised raised -> raised.signal();
            case Sent sent -> sent.signal();
            case Arrived arrival -> arrival.signal();
            case Delivered delivery -> delivery.action().signal();
            case Undelivered failure -> failure.signal();
            case Ended ended -> ended.outcome().signal();
            default -> throw new AssertionError(event() + " is about no signal");
        };
    }

    Action action() {
        return actions.getOrDefault(signal(), Action.byDefault(signal()));
    }

    KernelFrame.Info info() {
        return event() instanceof Arrived arrival
                ? arrival.info()
                : as(Delivered.class).info();
    }

    /// The thread's later steps, without narration.
    Stream<Entry> later() {
        return ofThread(entries.subList(at + 1, entries.size()));
    }

    /// The thread's earlier steps, the latest first.
    Stream<Entry> earlier() {
        return ofThread(entries.subList(0, at).reversed());
    }

    private Stream<Entry> ofThread(List<Entry> some) {
        return some.stream()
                .filter(entry -> entry.thread() == entries.get(at).thread())
                .filter(entry -> !(entry.event() instanceof Remark || entry.event() instanceof Narration));
    }

    Event next() {
        return later().map(Entry::event).findFirst().orElse(null);
    }

    /// The delivery whose handler this step leaves, by counting deliveries against returns. It is empty if a jump or
    /// a switch of fibers lies between.
    Optional<Delivered> enclosingDelivery() {
        int returns = 0;
        for (Entry entry : earlier().toList()) {
            if (entry.event() instanceof Jumped || entry.event() instanceof Switched) {
                break;
            } else if (entry.event() instanceof Returned(boolean handler) && handler) {
                returns++;
            } else if (entry.event() instanceof Delivered delivery && returns-- == 0) {
                return Optional.of(delivery);
            }
        }
        return Optional.empty();
    }
}
