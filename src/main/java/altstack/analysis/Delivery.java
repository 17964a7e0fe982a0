package altstack.analysis;

import altstack.recording.Event.Delivered;
import altstack.recording.Signal;
import altstack.recording.Wear;
import altstack.replay.Replay;
import altstack.replay.Slot;
import altstack.replay.Step;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/// A signal that reached its handler. Both sizes are measured down from where the delivery began:
/// the top of the alternate stack if the kernel switched to it, and otherwise the interrupted SP.
///
/// @param stack `main` or `alternate`
/// @param depth the thread's live handlers, this one included
/// @param peakBytes the most that was in use before the handler left, nested handlers included
public record Delivery(
        int step, int thread, Signal signal, String handler, String stack, int depth, long frameBytes, long peakBytes) {

    public static List<Delivery> in(Replay replay) {
        SortedMap<Integer, Delivery> byStep = new TreeMap<>();
        for (Step step : replay) {
            if (step.event() instanceof Delivered delivery) {
                long cost = delivery.frame().cost();
                byStep.put(
                        step.index(),
                        new Delivery(
                                step.index(),
                                step.entry().thread(),
                                delivery.action().signal(),
                                delivery.action().handler(),
                                step.place().alternate() ? "alternate" : "main",
                                step.thread().deliveries().size(),
                                cost,
                                cost));
            }
            deepen(byStep, step);
        }
        return List.copyOf(byStep.values());
    }

    /// What the thread uses now counts for every live delivery back to the last change of stack.
    private static void deepen(Map<Integer, Delivery> byStep, Step step) {
        long sp = step.thread().state().sp();
        long lowest = sp;
        for (Wear wear : step.entry().wear()) {
            if (step.place().alternate()
                    && wear.region() == step.place().range().base()) {
                lowest = Math.min(lowest, wear.lowest());
            }
        }
        for (Slot slot : step.thread().frames().reversed()) {
            if (slot.delivery() instanceof Delivered live && byStep.get(slot.step()) instanceof Delivery known) {
                long used = live.frame().began() - lowest;
                if (used > known.peakBytes) {
                    byStep.put(
                            slot.step(),
                            new Delivery(
                                    known.step,
                                    known.thread,
                                    known.signal,
                                    known.handler,
                                    known.stack,
                                    known.depth,
                                    known.frameBytes,
                                    used));
                }
                if (live.frame().switched()) {
                    return;
                }
            }
        }
    }
}
