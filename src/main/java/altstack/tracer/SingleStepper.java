package altstack.tracer;

import static java.util.Objects.requireNonNull;

import altstack.linux.Constants;
import altstack.linux.arch.Architecture;
import altstack.linux.arch.Instruction;
import altstack.linux.arch.Registers;
import altstack.recording.Action;
import altstack.recording.Signal;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/// Runs a handler one instruction at a time, for as long as that is harmless.
///
/// It never steps over a system call, an instruction that would notice, or anything at all while SIGTRAP is ignored.
/// Once it has stopped, the rest of the handler is learned by reading: see [StackWatch].
final class SingleStepper {
    private static final Architecture CPU = Architecture.current();

    /// From loading another stack pointer to arriving, `longjmp` and `swapcontext` take fewer instructions than this.
    private static final int LONGEST_SWITCH = 64;

    private final TracedThread thread;

    /// The instruction that the thread has been told to run, until the trap says that it has.
    private @Nullable Instruction outstanding;

    private long lastPc;
    private long lastSp;

    /// How many instructions ago the thread began to go to another frame or stack, or 0.
    private int switching;

    private boolean pausedInSwitch;

    SingleStepper(TracedThread thread) {
        this.thread = thread;
    }

    /// Whether a stop is the end of a step, and not a SIGTRAP of the program's own.
    boolean isOwnTrap(Stop.Signalled stop) {
        return outstanding != null
                && stop.signal().equals(Signal.TRAP)
                && stop.info().code() == Constants.TRAP_TRACE;
    }

    boolean isStepOutstanding() {
        return outstanding != null;
    }

    /// Puts the thread's real mask back, for anything other than another step.
    void pause() {
        outstanding = null;
        pausedInSwitch = switching > 0;
        switching = 0;
        thread.mask.restore();
    }

    /// Whether the last pause came in the middle of a switch of stacks.
    boolean pausedInSwitch() {
        return pausedInSwitch;
    }

    /// `swapcontext` or `setcontext` has set the mask, and will now load the other context's registers.
    void expectSwitch() {
        switching = 1;
    }

    /// Takes in the end of a step.
    ///
    /// @return whether the thread may now be outside its handler
    boolean stepped(Registers registers) {
        Instruction instruction = requireNonNull(outstanding);
        outstanding = null;
        HandlerActivation handler = thread.handler();
        if (handler == null || handler.stepped == null) {
            return false;
        }
        Instruction.Kind kind = instruction.kind();
        if (switching == 0 && !mayHaveLeft(handler, kind, registers.sp())) {
            handler.stepped.stepped(instruction, lastPc, registers.sp(), registers.pc());
            return false;
        }
        // Unwinding does not work in the middle of a switch, so it is followed to the jump that completes it.
        boolean arrived = kind == Instruction.Kind.RETURN
                || kind == Instruction.Kind.INDIRECT_JUMP
                || kind == Instruction.Kind.CALL;
        switching = arrived || switching >= LONGEST_SWITCH ? 0 : switching + 1;
        return switching == 0;
    }

    private boolean mayHaveLeft(HandlerActivation handler, Instruction.Kind kind, long sp) {
        if (sp > CPU.signalFrames().spAtReturn(handler.address()) || sp <= 0) {
            return true;
        }
        // A frame grows by a move only when its size is computed, as for alloca, and then it stays near its stack.
        return sp < lastSp
                && (kind == Instruction.Kind.LOAD
                        || (kind == Instruction.Kind.MOVE && !handler.isOnSameStack(sp, thread.context)));
    }

    /// How the thread goes on, if its handler is being stepped.
    Optional<Resume.How> next(Registers registers) {
        HandlerActivation handler = thread.handler();
        if (handler == null || handler.stepped == null) {
            pause();
            return Optional.empty();
        }
        Instruction instruction = CPU.instructionAt(thread.tracee, registers.pc());
        boolean repeat = instruction.kind() == Instruction.Kind.REPEATED && registers.pc() == lastPc;
        lastPc = registers.pc();
        lastSp = registers.sp();
        // After an interrupted call such as epoll_pwait the kernel still has a temporary mask to undo, and setting
        // the mask would cancel that. It may also be about to repeat the call.
        if (!registers.wasInterrupted()) {
            if (instruction.kind() == Instruction.Kind.SYSTEM_CALL) {
                pause();
                return Optional.of(Resume.How.TO_SYSTEM_CALL);
            } else if (instruction.kind() != Instruction.Kind.UNSTEPPABLE
                    && handler.stepped.afford(repeat)
                    && readyForStep()) {
                outstanding = instruction;
                return Optional.of(Resume.How.STEP);
            }
        }
        handler.stopStepping();
        pause();
        return Optional.empty();
    }

    /// Runs one instruction outside any handler, to see whether it faults.
    ///
    /// @return false if that cannot be done without the program's noticing
    boolean tryOne(Registers registers) {
        Instruction instruction = CPU.instructionAt(thread.tracee, registers.pc());
        boolean harmless = instruction.kind() != Instruction.Kind.SYSTEM_CALL
                && instruction.kind() != Instruction.Kind.UNSTEPPABLE
                && !registers.isSingleStepping()
                && readyForStep();
        outstanding = harmless ? instruction : null;
        return harmless;
    }

    /// A forced SIGTRAP resets an action of `SIG_IGN`. Where the program has a handler for SIGTRAP, another thread
    /// could send one that merges with a step's.
    private boolean readyForStep() {
        ActionTable actions = thread.process.actions;
        Action trap = actions.of(Signal.TRAP);
        boolean contested = actions.isChanging(Signal.TRAP) || (trap.catches() && thread.process.threads.size() > 1);
        return !trap.ignores() && !contested && thread.mask.allowTrap();
    }
}
