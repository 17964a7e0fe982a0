package altstack.linux;

import altstack.recording.Action;
import altstack.recording.ActionFlags;
import altstack.recording.Bytes;
import altstack.recording.KernelFrame;
import altstack.recording.Range;
import altstack.recording.Signal;
import altstack.recording.SignalSet;
import altstack.recording.StackT;
import java.nio.ByteBuffer;
import java.util.ArrayList;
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
    /// @return empty if the memory there is not a frame, as when something has written over it
    public static Optional<KernelFrame> decode(Memory memory, long address, Action action, LongFunction<String> names) {
        Struct layout = X86_64.RT_SIGFRAME;
        ByteBuffer head = memory.read(address, layout.size() + X86_64.FP_ALIGNMENT + X86_64.FXSAVE_BYTES);
        if (head.limit() < layout.size()) {
            return Optional.empty();
        }
        ByteBuffer context = layout.field(head, "uc");
        ByteBuffer machine = X86_64.UCONTEXT.field(context, "uc_mcontext");
        long fpOffset = X86_64.MCONTEXT.getLong(machine, "fpregs") - address;
        if (fpOffset < layout.size() || fpOffset > head.limit() - X86_64.FXSAVE_BYTES) {
            return Optional.empty();
        }
        int fpBytes = X86_64.fpBytes(Struct.from(head, (int) fpOffset));
        List<KernelFrame.Register> registers = new ArrayList<>();
        for (String name : X86_64.REGISTERS) {
            registers.add(new KernelFrame.Register(name, machine.getLong(registers.size() * Long.BYTES)));
        }
        long savedSp = registers.get(X86_64.REGISTERS.indexOf("rsp")).value();
        StackT stack = Structs.readStack(X86_64.UCONTEXT.field(context, "uc_stack"));
        boolean stayed = X86_64.frameBelow(savedSp - X86_64.RED_ZONE, fpBytes) == address;
        long top = stayed ? savedSp - X86_64.RED_ZONE : stack.top();
        if (fpBytes < 0 || fpBytes > MAX_FP_BYTES || X86_64.frameBelow(top, fpBytes) != address) {
            return Optional.empty();
        }
        long returnAddress = layout.getLong(head, "pretcode");
        ByteBuffer whole = memory.read(address, (int) (top - address));
        byte[] bytes = new byte[whole.limit()];
        whole.get(bytes);
        return Optional.of(new KernelFrame(
                Range.between(address, top),
                stayed ? X86_64.RED_ZONE : 0,
                parts((int) fpOffset, fpBytes),
                X86_64.isSigreturnStub(memory, returnAddress) ? "__restore_rt" : names.apply(returnAddress),
                action.flags().has(ActionFlags.SIGINFO) ? info(layout.field(head, "info")) : null,
                registers,
                savedSp,
                names.apply(registers.get(X86_64.REGISTERS.indexOf("rip")).value()),
                new SignalSet(X86_64.UCONTEXT.getLong(context, "uc_sigmask")),
                stack,
                new Bytes(bytes)));
    }

    /// The address of the frame that holds this `ucontext`, a handler's third argument.
    public static long around(long context) {
        return context - X86_64.RT_SIGFRAME.offset("uc");
    }

    public static int fpBytes(KernelFrame frame) {
        return frame.parts().getLast().size();
    }

    private static List<KernelFrame.Part> parts(int fpOffset, int fpBytes) {
        Struct layout = X86_64.RT_SIGFRAME;
        return List.of(
                new KernelFrame.Part("return address", layout.offset("pretcode"), Long.BYTES),
                new KernelFrame.Part("ucontext", layout.offset("uc"), X86_64.UCONTEXT.size()),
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
