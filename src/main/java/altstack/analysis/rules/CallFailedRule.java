package altstack.analysis.rules;

import altstack.analysis.Finding.Severity;
import altstack.recording.ActionFlags;
import altstack.recording.Event.StackCall;
import altstack.recording.Machine;
import altstack.recording.Numbers;
import altstack.recording.Owner;
import altstack.replay.StackCallCaptions;
import altstack.replay.Step;
import java.util.List;

/// `sigaltstack` returned an error.
final class CallFailedRule implements Rule {
    @Override
    public void see(Step step, History history, Findings findings) {
        if (!(step.event() instanceof StackCall call) || call.errno() == null) {
            return;
        }
        String why = StackCallCaptions.whyRejected(step, call);
        if (Steps.caller(step) instanceof Owner owner && owner.kind() != Owner.Kind.SYSTEM) {
            findings.noteAbout(
                    step, owner, "A sigaltstack call of " + owner.name() + " failed with " + call.errno() + ". " + why);
            return;
        }
        findings.add(
                step,
                Severity.ERROR,
                List.of(call.errno(), step.entry().line()),
                "sigaltstack failed with " + call.errno() + Steps.where(step) + ". " + why,
                fix(call, call.errno(), history.machine));
    }

    private static String fix(StackCall call, String errno, Machine machine) {
        return switch (errno) {
            case "EPERM" ->
                "Change or disable the stack only while the thread is not on it,"
                        + " which usually means outside the handler.";
            case "EINVAL" ->
                call.requested() != null && call.requested().flags().bits() == ActionFlags.ONSTACK.bits()
                        ? "Set ss_flags to 0. That value is SA_ONSTACK, which belongs in sigaction's sa_flags."
                        : "Set ss_flags to 0."
                                + " A stack_t that is a local variable holds garbage until every field is set.";
            case "ENOMEM" ->
                "Give ss_size at least sysconf(_SC_SIGSTKSZ), which is " + Numbers.bytes(machine.scSigstksz())
                        + " here.";
            case "EFAULT" -> "Pass the address of a stack_t, or NULL, for each argument.";
            default -> "Check the call's result, and do not go on as if it had worked.";
        };
    }
}
