package altstack.analysis.rules;

import altstack.analysis.Finding.Severity;
import altstack.recording.Event.Resurveyed;
import altstack.recording.MemoryKind;
import altstack.recording.Numbers;
import altstack.recording.Owner;
import altstack.recording.Region;
import altstack.recording.StackT;
import altstack.replay.Step;

/// Writable memory lies right below `ss_sp`.
final class NoGuardRule implements Rule {
    @Override
    public void see(Step step, History history, Findings findings) {
        if (Steps.registered(step) instanceof StackT stack
                && BadMemoryRule.faultOf(step, stack).isEmpty()) {
            String memory =
                    step.survey().map(survey -> ", in " + survey.memory()).orElse("");
            step.process()
                    .regionOf(stack)
                    .ifPresent(view -> judge(step, view.region(), stack.size(), memory, history, findings));
        } else if (!step.remarks().isEmpty()
                && Steps.remark(step, Resurveyed.class).orElse(null) instanceof Resurveyed(Region region)) {
            judge(
                    step,
                    region,
                    region.range().size(),
                    ", which was mapped after the stack was registered",
                    history,
                    findings);
        }
    }

    private static void judge(Step step, Region region, long size, String memory, History history, Findings findings) {
        long base = region.range().base();
        if (region.neighbourBytes() == 0) {
            findings.withdraw(step, base);
        } else if (history.stacks.registrant(step, base) instanceof Owner owner) {
            findings.noteAbout(
                    step,
                    owner,
                    Steps.capitalised(owner.name())
                            + " puts no guard page below its alternate stacks. A handler that needs more than "
                            + Numbers.bytes(size) + " would damage other memory without a fault.");
        } else {
            findings.add(
                    step,
                    Severity.NOTE,
                    base,
                    "Writable memory lies right below " + region.name() + memory + ". A handler that needs more than "
                            + Numbers.bytes(size) + " will damage it without a fault.",
                    step.survey()
                                    .map(survey -> survey.kind() != MemoryKind.ANONYMOUS)
                                    .orElse(!step.isTraced())
                            ? "Take the stack from mmap, one page larger,"
                                    + " and make the lowest page PROT_NONE with mprotect."
                            : "Map one page more than the stack needs,"
                                    + " and make the lowest page PROT_NONE with mprotect.");
        }
    }
}
