package altstack.analysis.rules;

import altstack.analysis.Finding.Severity;
import altstack.recording.Event.StackCall;
import altstack.recording.Owner;
import altstack.recording.StackFlags;
import altstack.replay.Step;

/// Linux accepted a flag that POSIX rejects.
final class NonPortableRule implements Rule {
    @Override
    public void see(Step step, History history, Findings findings) {
        if (!(step.event() instanceof StackCall call) || call.errno() != null || call.requested() == null) {
            return;
        }
        StackFlags flags = call.requested().flags();
        if (!flags.has(StackFlags.ONSTACK) && !flags.has(StackFlags.AUTODISARM)) {
            return;
        }
        if (Steps.caller(step) instanceof Owner owner) {
            findings.noteAbout(
                    step,
                    owner,
                    Steps.capitalised(owner.name()) + " passes " + flags + " as ss_flags, which POSIX does not allow.");
        } else if (flags.has(StackFlags.ONSTACK)) {
            findings.add(
                    step,
                    Severity.WARNING,
                    StackFlags.ONSTACK,
                    "ss_flags is " + flags + Steps.where(step)
                            + ". Linux takes SS_ONSTACK as 0, but POSIX has the call fail with EINVAL.",
                    "Pass 0. The flag that moves a handler is SA_ONSTACK, and it goes to sigaction.");
        } else {
            findings.add(
                    step,
                    Severity.NOTE,
                    StackFlags.AUTODISARM,
                    "SS_AUTODISARM is not in POSIX."
                            + " Linux has had it since 4.7, and other systems fail the call with EINVAL.",
                    "Nothing, on Linux. A portable program has to manage with 0.");
        }
    }
}
