package altstack.analysis;

import static java.util.Objects.requireNonNull;

import altstack.analysis.Finding.Severity;
import altstack.recording.Event.Delivered;
import altstack.recording.Event.Jumped;
import altstack.recording.Event.Returned;
import altstack.recording.Event.StackCall;
import altstack.recording.StackFlags;
import altstack.recording.StackT;
import altstack.replay.ProcessView;
import altstack.replay.Slot;
import altstack.replay.Step;
import java.util.HashMap;
import java.util.Map;

/// What leaving a handler can do to the registration.
final class LeavingRules {
    private final Findings findings;

    /// For each thread, the step at which it last changed its stack inside a handler.
    private final Map<Integer, Integer> changes = new HashMap<>();

    LeavingRules(Findings findings) {
        this.findings = findings;
    }

    void see(Step step) {
        int thread = step.entry().thread();
        StackT before = step.threadBefore().state().stack();
        StackT now = step.thread().state().stack();
        if (!before.enabled() && now.enabled()) {
            findings.withdraw(step, "left-disarmed", thread);
        }
        switch (step.event()) {
            case StackCall call
            when call.requested() != null
                    && call.errno() == null
                    && !step.thread().deliveries().isEmpty() -> changes.put(thread, step.index());
            case Returned(boolean handler)
            when handler && changes.containsKey(thread) && !before.sameAs(now) ->
                step.threadBefore()
                        .innermost(Slot.Kind.KERNEL)
                        .filter(left -> changes.getOrDefault(thread, -1) > left.step())
                        .ifPresent(left -> undone(step, left));
            case Jumped jump
            when !now.enabled() ->
                step.threadBefore().deliveries().stream()
                        .skip(Math.max(0, jump.handlers()))
                        .filter(left -> left.frame().stack().flags().has(StackFlags.AUTODISARM)
                                && left.frame().stack().enabled())
                        .findFirst()
                        .ifPresent(left -> disarmed(step, left));
            default -> {
                // No handler was left.
            }
        }
    }

    private void undone(Step step, Slot left) {
        ProcessView process = step.process();
        String handler = requireNonNull(left.delivery()).action().handler();
        findings.add(
                step,
                "change-undone",
                Severity.WARNING,
                handler,
                handler + "() changed the alternate stack to "
                        + process.describe(step.threadBefore().state().stack()) + ", at step "
                        + changes.get(step.entry().thread())
                        + ". As it returned, rt_sigreturn put back what the frame had saved: "
                        + process.describe(step.thread().state().stack()) + ".",
                "Call sigaltstack outside the handler.");
    }

    private void disarmed(Step step, Delivered left) {
        findings.add(
                step,
                "left-disarmed",
                Severity.WARNING,
                step.entry().thread(),
                "The jump out of " + left.action().handler() + "() left "
                        + step.process().describe(left.frame().stack())
                        + ", unregistered. With SS_AUTODISARM only a return registers it again,"
                        + " so the next handler has no alternate stack.",
                "Call sigaltstack again where the jump lands, or do without SS_AUTODISARM.");
    }
}
