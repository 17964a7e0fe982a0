package altstack.analysis.rules;

import altstack.recording.Action;
import altstack.recording.Event;
import altstack.recording.Event.Delivered;
import altstack.recording.Event.Faulted;
import altstack.recording.Event.Jumped;
import altstack.recording.Event.Returned;
import altstack.replay.Step;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// Notices a handler that keeps entering itself. While it does, running out of stack says nothing about the stack's
/// size.
final class Reentries {
    /// A handler that raises its own signal may mean to stop at some depth. So many levels alike are taken as
    /// endless.
    private static final int ALIKE_LEVELS = 8;

    /// @param step where the handler first entered itself
    /// @param fault the one that it makes each time, or null if it raises the signal
    /// @param levels how many times it has done the same thing
    record Reentry(
            Action action, int step, String where, @Nullable Event fault, long spacing, int levels) {
        boolean isEndless() {
            return levels >= (fault != null ? 2 : ALIKE_LEVELS);
        }
    }

    private final Map<Integer, Reentry> byThread = new HashMap<>();

    void see(Step step) {
        if (step.event() instanceof Faulted fault) {
            List<Delivered> live = step.thread().deliveries();
            if (!live.isEmpty()
                    && live.getLast().action().signal().equals(fault.signal())
                    && !step.thread().state().blocked().has(fault.signal())) {
                again(step, live.getLast().action(), Steps.where(step), fault, 0);
            }
        } else if (step.event() instanceof Delivered delivery
                && step.isTraced()
                && !delivery.frame().switched()
                && !(of(step) instanceof Reentry known && known.fault() != null)) {
            List<Delivered> live = step.threadBefore().deliveries();
            if (!live.isEmpty() && live.getLast().action().equals(delivery.action())) {
                // Equal frames, all interrupted in one function, tell a handler that raises its signal from a fast
                // timer.
                long spacing = live.getLast().frame().range().base()
                        - delivery.frame().range().base();
                boolean raised = LibraryFunctions.sendsSignal(Steps.interruptedFunction(step.thread()));
                if (raised) {
                    again(step, delivery.action(), "", null, spacing);
                }
            }
        } else if (!byThread.isEmpty()
                && (step.event() instanceof Jumped || (step.event() instanceof Returned(boolean handler) && handler))) {
            byThread.remove(step.entry().thread());
        }
    }

    private void again(Step step, Action action, String where, @Nullable Event fault, long spacing) {
        Reentry last = of(step);
        boolean same = last != null
                && last.action().equals(action)
                && last.where().equals(where)
                && last.spacing() == spacing
                && (fault == null || Steps.isSameFault(last.fault(), fault));
        byThread.put(
                step.entry().thread(),
                last != null && same
                        ? new Reentry(action, last.step(), where, fault, spacing, last.levels() + 1)
                        : new Reentry(action, step.index(), where, fault, spacing, 1));
    }

    @Nullable
    Reentry of(Step step) {
        return byThread.isEmpty() ? null : byThread.get(step.entry().thread());
    }

    boolean isEndless(Step step) {
        return of(step) instanceof Reentry reentry && reentry.isEndless();
    }
}
