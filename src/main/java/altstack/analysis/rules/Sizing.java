package altstack.analysis.rules;

import altstack.recording.Machine;
import altstack.recording.Numbers;
import altstack.recording.StackT;
import altstack.replay.Step;

/// How large an alternate stack ought to be.
public final class Sizing {
    /// A handler that ran out of room may have been about to need far more. Memory that is never touched costs
    /// nothing.
    private static final long WHEN_UNKNOWN = 256 << 10;

    private Sizing() {}

    /// The peak and a quarter, with room for one more of this CPU's largest frames, in whole pages. It is never less
    /// than the C library's own advice.
    ///
    /// @param needUnknown the handler ran out of room, and how much more it needs was not measured
    /// @param unusable how much of the stack is a guard
    public static long recommend(long peak, boolean needUnknown, long unusable, Machine machine) {
        long page = Math.max(1, machine.pageSize());
        long measured = Math.min(peak, 1L << 56);
        long wanted = Math.max(machine.scSigstksz(), measured * 5 / 4 + machine.scMinsigstksz());
        return Math.ceilDiv((needUnknown ? Math.max(WHEN_UNKNOWN, 4 * measured) : wanted) + unusable, page) * page;
    }

    static String advice(long peak, boolean needUnknown, long unusable, Machine machine) {
        return "Make it at least " + Numbers.bytes(recommend(peak, needUnknown, unusable, machine)) + "."
                + (needUnknown
                        ? " That is generous, because the handler's whole need is not known."
                                + " Trace it again for a measured size."
                        : "");
    }

    /// `8,192`, or with a guard inside the stack, `8,192 usable (ss_size is 12,288, and counts the guard)`.
    static String room(StackT stack, long unusable) {
        return Numbers.grouped(stack.size() - unusable)
                + (unusable == 0
                        ? ""
                        : " usable (ss_size is " + Numbers.grouped(stack.size()) + ", and counts the guard)");
    }

    static long unusable(Step step, StackT stack) {
        return step.process()
                .regionOf(stack)
                .map(view -> view.region().innerGuardBytes())
                .orElse(0L);
    }
}
