package altstack.diagram;

import altstack.recording.Event.ActionCall;
import altstack.recording.Event.Called;
import altstack.recording.Event.Delivered;
import altstack.recording.Event.Ended;
import altstack.recording.Event.Faulted;
import altstack.recording.Event.Jumped;
import altstack.recording.Event.Migrated;
import altstack.recording.Event.Overflowed;
import altstack.recording.Event.Returned;
import altstack.recording.Event.StackCall;
import altstack.recording.Event.Undelivered;
import altstack.recording.Outcome;
import altstack.replay.Step;

/// How the stage gets to a step from the one before it.
public enum Motion {
    PLAIN(380),
    /// SP flies to the alternate stack, the kernel's frame lands, and the handler's follows.
    DELIVERY(1300),
    /// SP skips the red zone, and both frames follow it down the same stack.
    NESTING(1000),
    /// The handler's frame goes, and then SP flies home as the kernel's frame dissolves.
    RETURN(1000),
    /// SP leaps away, and only then do all the abandoned frames fade.
    JUMP(1100),
    /// The stacks shake their heads.
    REJECTED(650),
    /// The frame pours down the stack, and the guard shudders.
    OVERFLOW(1400),
    DEATH(900);

    private final int millis;

    Motion(int millis) {
        this.millis = millis;
    }

    public int millis() {
        return millis;
    }

    public static Motion into(Step step) {
        return switch (step.event()) {
            case Delivered delivery -> delivery.frame().switched() ? DELIVERY : NESTING;
            case Returned(boolean handler) when handler -> RETURN;
            case Jumped _, Migrated _ -> JUMP;
            case StackCall call when call.errno() != null -> REJECTED;
            case ActionCall call when call.errno() != null -> REJECTED;
            case Undelivered _, Faulted _ -> REJECTED;
            case Overflowed _ -> OVERFLOW;
            case Called _ when step.thread().state().sp() < step.place().range().base() -> OVERFLOW;
            case Ended(Outcome outcome, var _) when outcome.exitCode() == null -> DEATH;
            default -> PLAIN;
        };
    }
}
