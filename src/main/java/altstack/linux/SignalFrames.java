package altstack.linux;

import altstack.recording.Action;
import altstack.recording.ActionFlags;
import altstack.recording.Bytes;
import altstack.recording.KernelFrame;
import altstack.recording.Range;
import altstack.recording.Signal;
import altstack.recording.SignalSet;
import altstack.recording.StackT;
import altstack.recording.ThreadState;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongFunction;

/// Decodes the frame that the kernel pushed for a handler.
public final class SignalFrames {
    public static final String FP_STATE = "FP/AVX state";

    /// No CPU comes near this. It keeps a damaged size field from being believed.
    private static final int MAX_FP_BYTES = 1 << 16;

    private SignalFrames() {}

    /// @param address the stack pointer at the handler's first instruction
    /// @param names names an address in code
    /// @param whole whether to keep the registers and the bytes, which are most of its size
    /// @return empty if the memory there is not a frame, as when something has written over it
    public static Optional<KernelFrame> decode(
            Memory memory, long address, Action action, LongFunction<String> names, boolean whole) {
        Struct layout = Amd64.RT_SIGFRAME;
        ByteBuffer head = memory.read(address, layout.size() + Amd64.FP_ALIGNMENT + Amd64.FXSAVE_BYTES);
        if (head.limit() < layout.size()) {
            return Optional.empty();
        }
        ByteBuffer context = layout.field(head, "uc");
        ByteBuffer machine = Amd64.UCONTEXT.field(context, "uc_mcontext");
        long fpOffset = Amd64.MCONTEXT.getLong(machine, "fpregs") - address;
        if (fpOffset < layout.size() || fpOffset > head.limit() - Amd64.FXSAVE_BYTES) {
            return Optional.empty();
        }
        int fpBytes = Amd64.fpBytes(Struct.from(head, (int) fpOffset));
        long savedSp = register(machine, "rsp");
        StackT stack = Structs.readStack(Amd64.UCONTEXT.field(context, "uc_stack"));
        boolean stayed = Amd64.frameBelow(savedSp - Amd64.RED_ZONE, fpBytes) == address;
        long top = stayed ? savedSp - Amd64.RED_ZONE : stack.top();
        if (fpBytes < 0 || fpBytes > MAX_FP_BYTES || Amd64.frameBelow(top, fpBytes) != address) {
            return Optional.empty();
        }

        return Optional.of(new KernelFrame(
                Range.between(address, top),
                stayed ? Amd64.RED_ZONE : 0,
                parts((int) fpOffset, fpBytes),
                names.apply(layout.getLong(head, "pretcode")),
                action.flags().has(ActionFlags.SIGINFO) ? info(layout.field(head, "info")) : null,
                whole
                        ? Amd64.REGISTERS.stream()
                                .map(name -> new KernelFrame.Register(name, register(machine, name)))
                                .toList()
                        : List.of(),
                savedSp,
                names.apply(register(machine, "rip")),
                new SignalSet(Amd64.UCONTEXT.getLong(context, "uc_sigmask")),
                stack,
                whole ? new Bytes(memory.read(address, (int) (top - address)).array()) : Bytes.NONE));
    }

    private static long register(ByteBuffer machine, String name) {
        return machine.getLong(Amd64.REGISTERS.indexOf(name) * Long.BYTES);
    }

    /// What `rt_sigreturn` is about to restore from the `ucontext` at that address. The flags are as stored.
    public static Optional<ThreadState> restored(Memory memory, long context, SignalSet pending) {
        ByteBuffer saved = memory.read(context, Amd64.UCONTEXT.size());
        if (saved.limit() < Amd64.UCONTEXT.size()) {
            return Optional.empty();
        }
        return Optional.of(new ThreadState(
                register(Amd64.UCONTEXT.field(saved, "uc_mcontext"), "rsp"),
                Structs.readStack(Amd64.UCONTEXT.field(saved, "uc_stack")),
                new SignalSet(Amd64.UCONTEXT.getLong(saved, "uc_sigmask")),
                pending,
                false));
    }

    /// The address of the frame that holds this `ucontext`, a handler's third argument.
    public static long around(long context) {
        return context - Amd64.RT_SIGFRAME.offset("uc");
    }

    public static int fpBytes(KernelFrame frame) {
        return frame.parts().getLast().size();
    }

    private static List<KernelFrame.Part> parts(int fpOffset, int fpBytes) {
        Struct layout = Amd64.RT_SIGFRAME;
        return List.of(
                new KernelFrame.Part("return address", layout.offset("pretcode"), Long.BYTES),
                new KernelFrame.Part("ucontext", layout.offset("uc"), Amd64.UCONTEXT.size()),
                new KernelFrame.Part("siginfo", layout.offset("info"), Structs.SIGINFO.size()),
                new KernelFrame.Part(FP_STATE, fpOffset, fpBytes));
    }

    public static KernelFrame.Info info(ByteBuffer info) {
        int signo = Structs.SIGINFO.getInt(info, "si_signo");
        int code = Structs.SIGINFO.getInt(info, "si_code");
        String signal = signo >= 1 && signo <= Signal.LAST ? new Signal(signo).name() : "";
        boolean fault = code > 0
                && Set.of("SIGSEGV", "SIGBUS", "SIGILL", "SIGFPE", "SIGTRAP").contains(signal);
        return new KernelFrame.Info(
                signo,
                codeName(signal, code),
                fault,
                fault ? info.getLong(Structs.SI_ADDR) : 0,
                fault ? 0 : Structs.SIGINFO.getInt(info, "si_pid"),
                fault ? 0 : Structs.SIGINFO.getInt(info, "si_uid"));
    }

    private static String codeName(String signal, int code) {
        return switch (code) {
            case Constants.SI_USER -> "SI_USER";
            case Constants.SI_KERNEL -> "SI_KERNEL";
            case Constants.SI_QUEUE -> "SI_QUEUE";
            case Constants.SI_TIMER -> "SI_TIMER";
            case Constants.SI_TKILL -> "SI_TKILL";
            default -> {
                if (signal.equals("SIGSEGV") && (code == Constants.SEGV_MAPERR || code == Constants.SEGV_ACCERR)) {
                    yield code == Constants.SEGV_MAPERR ? "SEGV_MAPERR" : "SEGV_ACCERR";
                }
                yield signal.equals("SIGCHLD") && code == Constants.CLD_EXITED ? "CLD_EXITED" : Integer.toString(code);
            }
        };
    }
}
