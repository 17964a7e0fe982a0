package altstack.analysis.rules;

import altstack.analysis.Finding.Severity;
import altstack.recording.Event.Delivered;
import altstack.recording.Event.Switched;
import altstack.recording.Numbers;
import altstack.recording.Range;
import altstack.recording.StackFlags;
import altstack.recording.StackT;
import altstack.replay.Slot;
import altstack.replay.Step;
import altstack.replay.ThreadView;
import java.util.HashMap;
import java.util.Map;

/// A new frame landed on one that was still needed.
final class FrameOverwrittenRule implements Rule {
    /// @param step that of the delivery that landed
    private record Landing(int step, Delivered delivery) {}

    /// For each suspended handler that has been landed on, by the step of its own delivery. A program may abandon
    /// such a handler on purpose, so this is a mistake only if it is taken up again.
    private final Map<Integer, Landing> onSuspended = new HashMap<>();

    @Override
    public void see(Step step, History history, Findings findings) {
        if (step.event() instanceof Delivered delivery
                && delivery.frame().switched()
                && !history.reentries.isEndless(step)) {
            landed(step, delivery, findings);
        } else if (step.event() instanceof Switched) {
            for (Slot slot : step.thread().frames()) {
                if (slot.delivery() != null && onSuspended.remove(slot.step()) instanceof Landing landing) {
                    resumed(step, slot.delivery(), landing, findings);
                }
            }
        }
    }

    private void landed(Step step, Delivered delivery, Findings findings) {
        Range landing = delivery.frame().range();
        for (ThreadView thread : step.before().threads()) {
            for (Slot slot : thread.frames()) {
                if (slot.delivery() != null && slot.range().overlaps(landing)) {
                    onRunning(
                            step,
                            delivery,
                            slot.delivery(),
                            thread.tid() == step.entry().thread(),
                            findings);
                }
            }
        }
        step.before()
                .suspended()
                .forEach(suspended -> suspended.frames().stream()
                        .filter(slot -> slot.delivery() != null && slot.range().overlaps(landing))
                        .forEach(slot -> onSuspended.putIfAbsent(slot.step(), new Landing(step.index(), delivery))));
    }

    private static String landedOn(Delivered delivery, Delivered victim) {
        return "The " + Numbers.grouped(delivery.frame().cost()) + "-byte frame of "
                + delivery.action().signal() + " landed on that of "
                + (victim.action().signal().equals(delivery.action().signal()) ? "an earlier " : "")
                + victim.action().signal() + ", while " + Steps.handler(victim.action());
    }

    private static void onRunning(
            Step step, Delivered delivery, Delivered victim, boolean sameThread, Findings findings) {
        StackT stack = delivery.frame().stack();
        boolean guarded = step.process()
                .regionOf(stack)
                .map(view -> view.region().neighbourBytes() == 0)
                .orElse(true);
        String fix;
        if (!sameThread) {
            fix = "Give every thread memory of its own.";
        } else if (stack.flags().has(StackFlags.AUTODISARM)
                && stack.holds(delivery.frame().savedSp())) {
            fix = "With SS_AUTODISARM the kernel takes a registered stack to be free."
                    + " Do not register it again while a handler is on it.";
        } else {
            fix = "SP had left the registered range, so the kernel started again at the top."
                    + " Make the stack large enough" + (guarded ? "." : ", and put a guard page below it.");
        }
        findings.add(
                step,
                Severity.ERROR,
                stack.sp(),
                landedOn(delivery, victim) + " was still running" + (sameThread ? "" : " in another thread")
                        + ". That handler can no longer return.",
                fix);
    }

    private static void resumed(Step step, Delivered victim, Landing landing, Findings findings) {
        StackT stack = landing.delivery().frame().stack();
        if (!findings.has(step, stack.sp(), Severity.ERROR)) {
            findings.put(
                    step,
                    landing.step(),
                    Severity.ERROR,
                    stack.sp(),
                    landedOn(landing.delivery(), victim)
                            + " was suspended: it had switched to another stack without returning."
                            + " It was taken up again at step "
                            + step.index() + ", with its saved registers overwritten.",
                    stack.flags().has(StackFlags.AUTODISARM)
                            ? "Give each fiber an alternate stack of its own."
                                    + " One that a suspended handler is on must not be registered again."
                            : "Drop SA_ONSTACK, so that each frame goes on the stack of the task that it"
                                    + " interrupts. Or give each task an alternate stack of its own,"
                                    + " with SS_AUTODISARM.");
        }
    }
}
