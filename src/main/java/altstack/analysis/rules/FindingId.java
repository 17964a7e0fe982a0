package altstack.analysis.rules;

import altstack.analysis.Finding;
import java.util.function.Supplier;
import java.util.stream.Stream;

/// Every kind of finding, with the id that reports give it and the rule that looks for it.
public enum FindingId {
    CALL_FAILED("call-failed", CallFailedRule::new),
    NON_PORTABLE("non-portable", NonPortableRule::new),
    TOO_SMALL("too-small", TooSmallRule::new),
    BAD_MEMORY("bad-memory", BadMemoryRule::new),
    OVERRUN("overrun", OverrunRule::new),
    FRAME_OVERWRITTEN("frame-overwritten", FrameOverwrittenRule::new),
    NO_GUARD("no-guard", NoGuardRule::new),
    MISSING_SA_ONSTACK("missing-sa-onstack", MissingOnStackRule::new),
    NO_ALT_STACK("no-alt-stack", NoAltStackRule::new),
    SHARED_STACK("shared-stack", SharedStackRule::new),
    REPLACED_STACK("replaced-stack", ReplacedStackRule::new),
    CHANGE_UNDONE("change-undone", ChangeUndoneRule::new),
    LEFT_DISARMED("left-disarmed", LeftDisarmedRule::new),
    FAULT_BLOCKED("fault-blocked", FaultBlockedRule::new),
    FAULT_LOOP("fault-loop", FaultLoopRule::new),
    HANDLER_RESET("handler-reset", HandlerResetRule::new),
    HANDLER_RECURSION("handler-recursion", HandlerRecursionRule::new),
    HANDLER_DEADLOCK("handler-deadlock", HandlerDeadlockRule::new),
    UNSAFE_CALL("unsafe-call", UnsafeCallRule::new);

    private final String id;

    @SuppressWarnings("ImmutableEnumChecker") // A constructor reference has no state.
    private final Supplier<Rule> rule;

    FindingId(String id, Supplier<Rule> rule) {
        this.id = id;
        this.rule = rule;
    }

    public String id() {
        return id;
    }

    /// @throws IllegalArgumentException if no rule made the finding
    public static FindingId of(Finding finding) {
        return Stream.of(values())
                .filter(kind -> kind.id.equals(finding.id()))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("there is no finding " + finding.id()));
    }

    /// Whether an error of this kind is reported only if it killed the process, or kept it from ending.
    public boolean endsTheRun() {
        return switch (this) {
            case FAULT_BLOCKED, FAULT_LOOP, HANDLER_RESET, HANDLER_RECURSION, HANDLER_DEADLOCK -> true;
            default -> false;
        };
    }

    Rule newRule() {
        return rule.get();
    }
}
