package altstack.analysis;

import altstack.analysis.Finding.Severity;
import altstack.recording.Event.Delivered;
import altstack.recording.Event.Jumped;
import altstack.recording.Event.Overflowed;
import altstack.recording.Event.Returned;
import altstack.recording.Frame;
import altstack.recording.Machine;
import altstack.recording.Numbers;
import altstack.recording.Region;
import altstack.recording.StackT;
import altstack.replay.RegionView;
import altstack.replay.Slot;
import altstack.replay.Step;
import java.util.HashMap;
import java.util.Map;

/// A handler that goes below `ss_sp`. The finding stays at the step where that began, and its numbers
/// grow for as long as the handler goes deeper.
final class OverrunRule {
    private record Overrun(int step, String handler, long needed, long damaged, boolean struck) {}

    private final Findings findings;
    private final Machine machine;
    private final Map<Region, Overrun> known = new HashMap<>();

    OverrunRule(Findings findings, Machine machine) {
        this.findings = findings;
        this.machine = machine;
    }

    void see(Step step) {
        boolean leaves = step.event() instanceof Returned || step.event() instanceof Jumped;
        Delivered delivery = null;
        for (Slot slot : (leaves ? step.threadBefore() : step.thread()).frames()) {
            delivery = slot.delivery() != null && slot.delivery().frame().switched() ? slot.delivery() : delivery;
        }
        RegionView view = delivery == null
                ? null
                : step.process().regionOf(delivery.frame().stack()).orElse(null);
        if (delivery == null || view == null || view.freed()) {
            return;
        }
        StackT stack = delivery.frame().stack();
        boolean struck = step.event() instanceof Overflowed;
        long needed = Math.max(stack.top() - view.lowest(), struck ? stack.size() + 1 : 0);
        Overrun before = needed <= stack.size() ? null : known.get(view.region());
        if (needed <= stack.size()
                || (before != null
                        && needed <= before.needed()
                        && view.damagedBytes() <= before.damaged()
                        && !struck)) {
            return;
        }
        Overrun now = before == null
                ? new Overrun(step.index(), delivery.action().handler(), needed, view.damagedBytes(), struck)
                : new Overrun(
                        before.step(),
                        before.handler(),
                        Math.max(needed, before.needed()),
                        Math.max(view.damagedBytes(), before.damaged()),
                        struck || before.struck());
        known.put(view.region(), now);
        boolean exact = !now.struck()
                && (delivery.peak() == null ? !step.isTraced() : delivery.peak().exact());
        findings.restate(
                step,
                stack.sp(),
                new Finding(
                        now.step(),
                        "overrun",
                        Severity.ERROR,
                        message(now, view.region(), stack.size(), exact),
                        fix(step, now, view.region())));
    }

    private String fix(Step step, Overrun overrun, Region region) {
        if (step.event() instanceof Overflowed(Frame frame) && frame.count() > 1) {
            return "The recursion of " + frame.callName() + " was " + Numbers.grouped(frame.count())
                    + " calls deep. If it never ends, no size is enough: keep it out of the handler.";
        }
        String guard = region.neighbourBytes() > 0
                ? " Put a guard page below it, so that the next overrun faults at once."
                : overrun.struck() ? "" : " With -fstack-clash-protection, a large frame cannot skip the guard page.";
        return "Make it at least " + Numbers.bytes(StackUse.recommend(overrun.needed(), machine))
                + ". Or make the handler use less." + guard;
    }

    private static String message(Overrun overrun, Region region, long size, boolean exact) {
        String damage = overrun.damaged() > 0 ? ", changed " + Numbers.bytes(overrun.damaged()) + " of other data" : "";
        String result = region.neighbourBytes() > 0
                ? damage
                        + (overrun.struck()
                                ? ", and faulted only where the writable memory ends."
                                : ", and nothing stopped it.")
                : overrun.struck()
                        ? " and into a guard page."
                        : ", without touching the guard page, so nothing stopped it.";
        return overrun.handler() + "() needed " + (exact ? "" : "at least ") + Numbers.bytes(overrun.needed())
                + " and the stack has " + Numbers.grouped(size) + ". At its deepest it ran "
                + Numbers.bytes(overrun.needed() - size)
                + " below ss_sp" + result;
    }
}
