package altstack.analysis;

import altstack.analysis.Finding.Severity;
import altstack.recording.Action;
import altstack.recording.Event.ActionCall;
import altstack.recording.Event.Delivered;
import altstack.recording.Event.Execed;
import altstack.recording.Event.Freed;
import altstack.recording.Event.StackCall;
import altstack.recording.Event.Undelivered;
import altstack.recording.KernelFrame;
import altstack.recording.Machine;
import altstack.recording.Numbers;
import altstack.recording.Range;
import altstack.recording.Signal;
import altstack.recording.StackT;
import altstack.replay.RegionView;
import altstack.replay.Slot;
import altstack.replay.Step;
import altstack.replay.ThreadView;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/// What can go wrong as the kernel looks for somewhere to put a frame.
final class DeliveryRules {
    private final Findings findings;
    private final Machine machine;

    /// For each signal whose handler lacks `SA_ONSTACK`, a sentence on how that came about.
    private final Map<Signal, String> flagless = new HashMap<>();

    private final Map<Signal, Action> lastOnStack = new HashMap<>();
    private final Map<Long, Freed> freed = new HashMap<>();

    /// For each thread whose last registration failed, the step of that call.
    private final Map<Integer, Integer> refusals = new HashMap<>();

    DeliveryRules(Findings findings, Machine machine) {
        this.findings = findings;
        this.machine = machine;
    }

    void see(Step step) {
        switch (step.event()) {
            case ActionCall(Action action, String errno)
            when errno == null && action.catches() -> installed(step, action);
            case StackCall call
            when call.requested() != null ->
                refusals.compute(step.entry().thread(), (_, _) -> call.errno() == null ? null : step.index());
            case Freed gone -> freed.put(gone.region().range().base(), gone);
            case Delivered delivery -> delivered(step, delivery);
            case Undelivered failure -> undelivered(step, failure);
            case Execed _ -> lastOnStack.clear();
            default -> {
                // Nothing else bears on where a frame goes.
            }
        }
    }

    private void installed(Step step, Action action) {
        Signal signal = action.signal();
        if (action.wantsAlternateStack()) {
            lastOnStack.put(signal, action);
            findings.withdraw(step, "missing-sa-onstack", List.of(signal, "dropped"));
            return;
        }
        boolean dropped = lastOnStack.get(signal) instanceof Action earlier
                && earlier.handler().equals(action.handler());
        String when = " at step " + step.index() + Findings.where(step);
        flagless.put(
                signal,
                dropped
                        ? "It had the flag, which was dropped when it was installed again" + when + "."
                        : "It was installed without the flag" + when + ".");
        if (dropped && step.thread().state().stack().enabled() && signal.equals(Signal.SEGV)) {
            findings.add(
                    step,
                    "missing-sa-onstack",
                    Severity.WARNING,
                    List.of(signal, "dropped"),
                    action.handler() + "() can no longer report a stack overflow. " + flagless.get(signal),
                    flagFix(step, true));
        }
    }

    private String registerFix(Step step) {
        if (refusals.get(step.entry().thread()) instanceof Integer failed) {
            return "Mend the sigaltstack call that failed at step " + failed + ", and check its result.";
        }
        return step.entry().thread() == step.process().id()
                ? "Register a stack with sigaltstack before the signal can come."
                : "Call sigaltstack in every thread that may take the signal."
                        + " A new thread starts with no alternate stack.";
    }

    private static String flagFix(Step step, boolean dropped) {
        return (dropped
                        ? "Save and restore handlers with sigaction. signal() keeps the function and loses SA_ONSTACK."
                        : "Add SA_ONSTACK to sa_flags.")
                + (step.thread().state().stack().enabled() ? "" : " Register a stack with sigaltstack as well.");
    }

    private void delivered(Step step, Delivered delivery) {
        Action action = delivery.action();
        KernelFrame frame = delivery.frame();
        if (!frame.switched()) {
            if (action.wantsAlternateStack()
                    && !frame.stack().enabled()
                    && step.thread().deliveries().size() == 1
                    && !findings.has(step, "no-alt-stack", step.entry().thread())) {
                findings.add(
                        step,
                        "no-alt-stack",
                        Severity.WARNING,
                        step.entry().thread(),
                        action.handler() + "() asked for SA_ONSTACK, but thread "
                                + step.thread().info().name() + " has no alternate stack, so its "
                                + Numbers.grouped(frame.cost())
                                + "-byte frame went on the thread's own. After an overflow it could not run at all.",
                        registerFix(step));
            }
            return;
        }
        if (step.process().regionOf(frame.stack()).filter(RegionView::freed).isPresent()
                && freed.get(frame.stack().sp()) instanceof Freed gone) {
            findings.add(
                    step,
                    "bad-memory",
                    Severity.ERROR,
                    frame.stack().sp(),
                    gone(step, gone) + " The kernel wrote " + Numbers.bytes(frame.cost()) + " there for "
                            + action.signal() + ".",
                    goneFix(gone));
        }
        for (ThreadView thread : step.before().threads()) {
            for (Slot slot : thread.frames()) {
                if (slot.delivery() != null && slot.range().overlaps(frame.range())) {
                    overwritten(
                            step,
                            delivery,
                            slot.delivery(),
                            thread.tid() == step.entry().thread());
                }
            }
        }
    }

    private void overwritten(Step step, Delivered delivery, Delivered victim, boolean sameThread) {
        findings.add(
                step,
                "frame-overwritten",
                Severity.ERROR,
                delivery.frame().stack().sp(),
                "The " + Numbers.grouped(delivery.frame().cost()) + "-byte frame of "
                        + delivery.action().signal() + " landed on that of "
                        + victim.action().signal() + ", while "
                        + victim.action().handler() + "() was still running" + (sameThread ? "" : " in another thread")
                        + ". That handler can no longer return.",
                sameThread
                        ? "SP had left the registered range, so the kernel started again at the top."
                                + " Make the stack large enough, and put a guard page below it."
                        : "Give every thread memory of its own.");
    }

    private void undelivered(Step step, Undelivered failure) {
        Action action = step.process().action(failure.signal());
        StackT stack = step.thread().state().stack();
        Range wanted = failure.wanted();
        String lost = action.handler() + "() could not run for " + failure.signal() + ": ";
        boolean alternate = stack.enabled() && (stack.holds(wanted.top()) || wanted.size() == 0);
        RegionView view = step.process().regionOf(stack).orElse(null);
        if (alternate && view != null && view.freed() && freed.get(stack.sp()) instanceof Freed gone) {
            findings.add(step, "bad-memory", Severity.ERROR, stack.sp(), lost + gone(step, gone), goneFix(gone));
        } else if (alternate && stack.holds(wanted.base())) {
            findings.add(
                    step,
                    "bad-memory",
                    Severity.ERROR,
                    stack.sp(),
                    lost + "the kernel could not write its " + Numbers.grouped(wanted.size()) + "-byte frame at "
                            + Numbers.hex(wanted.base()) + ", the top of "
                            + step.process().nameOf(stack) + ".",
                    "ss_sp is the lowest address of the memory,"
                            + " and ss_size its true size. All of it must be writable.");
        } else if (alternate) {
            findings.add(
                    step,
                    "too-small",
                    Severity.ERROR,
                    stack.sp(),
                    lost + "the kernel's frame needs " + Numbers.bytes(wanted.size()) + ", and "
                            + step.process().nameOf(stack) + " had " + Numbers.grouped(wanted.top() - stack.sp())
                            + (wanted.top() == stack.top()
                                    ? " in all."
                                    : " of its " + Numbers.grouped(stack.size()) + " left."),
                    sizeAdvice(stack.top() - wanted.base(), machine));
        } else if (!step.place().alternate()) {
            noRoomOnOwnStack(
                    step,
                    action,
                    lost + "the thread's own stack had no room for the " + Numbers.grouped(wanted.size())
                            + "-byte frame");
        }
    }

    private void noRoomOnOwnStack(Step step, Action action, String what) {
        if (action.wantsAlternateStack()) {
            findings.add(
                    step,
                    "no-alt-stack",
                    Severity.ERROR,
                    step.entry().thread(),
                    what + ". It asked for SA_ONSTACK, but thread "
                            + step.thread().info().name() + " has no alternate stack.",
                    registerFix(step));
        } else {
            boolean dropped = findings.withdraw(step, "missing-sa-onstack", List.of(action.signal(), "dropped"))
                    .isPresent();
            findings.add(
                    step,
                    "missing-sa-onstack",
                    Severity.ERROR,
                    action.signal(),
                    what + ", and it lacks SA_ONSTACK. " + flagless.getOrDefault(action.signal(), ""),
                    flagFix(step, dropped));
        }
    }

    static String sizeAdvice(long peak, Machine machine) {
        return "Make it at least " + Numbers.bytes(StackUse.recommend(peak, machine))
                + ". In portable terms, that is sysconf(_SC_SIGSTKSZ) plus the handler's own need.";
    }

    static String gone(Step step, Freed freed) {
        String stack = freed.region().name() + " ("
                + Numbers.bytes(freed.region().range().size()) + ")";
        return freed.returned() != null
                ? stack + " is a local variable of " + freed.returned()
                        + "(), which has returned, and it is still registered."
                : stack + " was " + (step.isTraced() ? "unmapped" : "freed") + " while it was still registered.";
    }

    static String goneFix(Freed freed) {
        return freed.returned() != null
                ? "Use memory that outlives the function: from mmap or malloc, or a static array."
                : "Call sigaltstack with SS_DISABLE before freeing the memory.";
    }
}
