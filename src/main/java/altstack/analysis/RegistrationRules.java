package altstack.analysis;

import altstack.analysis.Finding.Severity;
import altstack.recording.ActionFlags;
import altstack.recording.Event.Execed;
import altstack.recording.Event.Freed;
import altstack.recording.Event.StackCall;
import altstack.recording.Event.Surveyed;
import altstack.recording.Event.ThreadEnded;
import altstack.recording.Machine;
import altstack.recording.Numbers;
import altstack.recording.Region;
import altstack.recording.StackFlags;
import altstack.recording.StackT;
import altstack.replay.RegionView;
import altstack.replay.StackCallCaptions;
import altstack.replay.Step;
import altstack.replay.ThreadView;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/// What can be wrong with a `sigaltstack` call, and with the memory that it registers.
final class RegistrationRules {
    private static final int ADDRESS_BITS = 47;

    private record Claim(StackT stack, String caller) {}

    private final Findings findings;
    private final Machine machine;

    /// For each thread, who registered the present stack and the ones before it.
    private final Map<Integer, Deque<Claim>> claims = new HashMap<>();

    RegistrationRules(Findings findings, Machine machine) {
        this.findings = findings;
        this.machine = machine;
    }

    void see(Step step) {
        switch (step.event()) {
            case StackCall call when call.errno() != null -> failed(step, call, call.errno());
            case StackCall(StackT requested, var _, var _)
            when requested != null -> {
                portability(step, requested);
                if (requested.enabled()) {
                    size(step, requested);
                    memory(step, requested);
                    sharing(step, requested);
                    step.survey().ifPresent(survey -> replacement(step, requested, survey.caller()));
                }
            }
            case Freed freed -> freed(step, freed);
            case ThreadEnded _, Execed _ -> claims.remove(step.entry().thread());
            default -> {
                // Nothing else touches a registration.
            }
        }
    }

    private void failed(Step step, StackCall call, String errno) {
        String fix = switch (errno) {
            case "EPERM" -> "Change or disable the stack outside the handler.";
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
        findings.add(
                step,
                "call-failed",
                Severity.ERROR,
                List.of(errno, step.entry().line()),
                "sigaltstack failed with " + errno + Findings.where(step) + ". "
                        + StackCallCaptions.whyRejected(step, call),
                fix);
    }

    private void portability(Step step, StackT requested) {
        if (requested.flags().has(StackFlags.ONSTACK)) {
            findings.add(
                    step,
                    "non-portable",
                    Severity.WARNING,
                    "SS_ONSTACK",
                    "ss_flags is " + requested.flags() + Findings.where(step)
                            + ". Linux takes SS_ONSTACK as 0, but POSIX has the call fail with EINVAL.",
                    "Pass 0. The flag that moves a handler is SA_ONSTACK, and it goes to sigaction.");
        } else if (requested.flags().has(StackFlags.AUTODISARM)) {
            findings.add(
                    step,
                    "non-portable",
                    Severity.NOTE,
                    "SS_AUTODISARM",
                    "SS_AUTODISARM exists only on Linux, since 4.7. Elsewhere the call fails with EINVAL.",
                    "If the program must be portable, fall back to 0 on EINVAL.");
        }
    }

    private void size(Step step, StackT requested) {
        if (requested.size() > 0 && requested.size() < machine.scMinsigstksz()) {
            findings.add(
                    step,
                    "too-small",
                    Severity.WARNING,
                    requested.sp(),
                    step.process().nameOf(requested) + " has " + Numbers.bytes(requested.size())
                            + ", and on this CPU the kernel's frame alone may need "
                            + Numbers.grouped(machine.scMinsigstksz()) + ".",
                    DeliveryRules.sizeAdvice(0, machine));
        }
    }

    private void memory(Step step, StackT requested) {
        RegionView view = step.process().regionOf(requested).orElse(null);
        String name = step.process().nameOf(requested);
        Surveyed survey = step.survey().orElse(null);
        String wrong = "";
        if (survey != null ? !survey.writable() : requested.sp() >>> ADDRESS_BITS != 0) {
            wrong = "not all of that can be written" + (survey == null ? "" : ": it starts in " + survey.memory());
        } else if (view != null && view.freed()) {
            wrong = "that memory has been freed";
        } else if (view != null
                && Long.compareUnsigned(requested.size(), view.region().range().size()) > 0) {
            wrong = "the region has only "
                    + Numbers.grouped(view.region().range().size());
        }
        if (!wrong.isEmpty()) {
            findings.add(
                    step,
                    "bad-memory",
                    Severity.WARNING,
                    requested.sp(),
                    name + " is registered as " + Numbers.bytes(requested.size()) + " at " + Numbers.hex(requested.sp())
                            + ", but " + wrong + ".",
                    "ss_sp is the lowest address of the memory,"
                            + " and ss_size its true size. All of it must be writable.");
        } else if (view != null
                && view.region().neighbourBytes() > 0
                && !findings.has(step, "no-guard", requested.sp())) {
            findings.add(
                    step,
                    "no-guard",
                    Severity.NOTE,
                    requested.sp(),
                    "Writable memory lies right below " + name + (survey == null ? "" : ", in " + survey.memory())
                            + ". A handler that needs more than " + Numbers.bytes(requested.size())
                            + " will damage it without a fault.",
                    "Take the stack from mmap, one page larger, and make the lowest page PROT_NONE with mprotect.");
        }
    }

    private void sharing(Step step, StackT requested) {
        for (ThreadView other : step.process().threads()) {
            StackT theirs = other.state().stack();
            long shared = Math.min(theirs.top(), requested.top()) - Math.max(theirs.sp(), requested.sp());
            if (other.tid() != step.entry().thread() && theirs.enabled() && shared > 0) {
                findings.add(
                        step,
                        "shared-stack",
                        Severity.WARNING,
                        requested.sp(),
                        "Threads " + other.info().name() + " and "
                                + step.thread().info().name() + " have registered the same " + Numbers.bytes(shared)
                                + ". If both take a signal at once, one frame lands on the other.",
                        "Give every thread memory of its own.");
            }
        }
    }

    /// Putting an earlier stack back is good manners, and no finding.
    private void replacement(Step step, StackT requested, String caller) {
        Deque<Claim> earlier = claims.computeIfAbsent(step.entry().thread(), _ -> new ArrayDeque<>());
        Claim last = earlier.peek();
        if (earlier.stream().anyMatch(claim -> claim.stack().sameAs(requested))) {
            while (!earlier.element().stack().sameAs(requested)) {
                earlier.pop();
            }
            return;
        }
        if (last != null
                && !last.caller().equals(caller)
                && step.threadBefore().state().stack().sameAs(last.stack())) {
            findings.add(
                    step,
                    "replaced-stack",
                    requested.size() < last.stack().size() ? Severity.WARNING : Severity.NOTE,
                    List.of(caller, last.caller()),
                    caller + " replaced the " + Numbers.grouped(last.stack().size()) + "-byte stack of " + last.caller()
                            + " with one of " + Numbers.bytes(requested.size())
                            + ". Every SA_ONSTACK handler in this thread now has to fit in that.",
                    "Query first, and keep a stack that is already there and large enough.");
        }
        earlier.push(new Claim(requested, caller));
        if (earlier.size() > 8) {
            earlier.removeLast();
        }
    }

    private void freed(Step step, Freed freed) {
        Region region = freed.region();
        boolean occupied = step.process().threads().stream()
                .flatMap(thread -> thread.deliveries().stream())
                .anyMatch(live -> live.frame().range().overlaps(region.range()));
        if (occupied
                || step.process().threads().stream()
                        .map(thread -> thread.state().stack())
                        .anyMatch(stack ->
                                stack.enabled() && stack.sp() == region.range().base())) {
            findings.add(
                    step,
                    "bad-memory",
                    occupied ? Severity.ERROR : Severity.WARNING,
                    region.range().base(),
                    DeliveryRules.gone(step, freed) + (occupied ? " A handler was still running on it." : ""),
                    DeliveryRules.goneFix(freed));
        }
    }
}
