package altstack.linux;

import static java.lang.foreign.MemoryLayout.sequenceLayout;
import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import altstack.recording.KernelFrame;
import java.lang.foreign.MemoryLayout;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// Everything that would be different on another CPU.
public final class Amd64 {
    public static final String NAME = "x86-64";
    public static final int MINSIGSTKSZ = 2048;
    public static final int SIGSTKSZ = 8192;

    /// Bytes below the stack pointer that a function may use without moving it.
    public static final int RED_ZONE = 128;

    /// The general registers, in the order in which the kernel saves them.
    public static final List<String> REGISTERS = List.of(
            "r8", "r9", "r10", "r11", "r12", "r13", "r14", "r15", "rdi", "rsi", "rbp", "rbx", "rdx", "rax", "rcx",
            "rsp", "rip", "efl");

    public static final Struct MCONTEXT = new Struct(
            "mcontext_t",
            sequenceLayout(23, JAVA_LONG).withName("gregs"),
            ADDRESS.withName("fpregs"),
            sequenceLayout(8, JAVA_LONG));

    /// The kernel's own `ucontext`. glibc's `ucontext_t` starts the same and is three times as long.
    public static final Struct UCONTEXT = new Struct(
            "ucontext_t",
            JAVA_LONG.withName("uc_flags"),
            ADDRESS.withName("uc_link"),
            Structs.STACK_T.layout().withName("uc_stack"),
            MCONTEXT.layout().withName("uc_mcontext"),
            JAVA_LONG.withName("uc_sigmask"));

    /// What the handler's stack pointer points at. The floating-point state lies above it.
    public static final Struct RT_SIGFRAME = new Struct(
            "rt_sigframe",
            ADDRESS.withName("pretcode"),
            UCONTEXT.layout().withName("uc"),
            Structs.SIGINFO.layout().withName("info"));

    /// The kernel notes the state's true size in the last 48 bytes of the legacy FXSAVE area.
    public static final Struct FP_NOTE = new Struct(
            "fpx_sw_bytes",
            JAVA_INT.withName("magic1"),
            JAVA_INT.withName("extended_size"),
            sequenceLayout(10, JAVA_INT));

    public static final int FP_XSTATE_MAGIC1 = 0x46505853;
    static final int FXSAVE_BYTES = 512;
    static final int FP_ALIGNMENT = 64;

    public static final int SYS_MUNMAP = 11;
    public static final int SYS_RT_SIGACTION = 13;
    public static final int SYS_RT_SIGPROCMASK = 14;
    public static final int SYS_RT_SIGRETURN = 15;
    public static final int SYS_CLONE = 56;
    public static final int SYS_EXIT = 60;
    public static final int SYS_SIGALTSTACK = 131;
    public static final int SYS_EXIT_GROUP = 231;
    public static final int SYS_CLONE3 = 435;

    /// The registers as ptrace gives them.
    public static final Struct USER_REGS = new Struct(
            "user_regs_struct",
            Stream.concat(
                            Stream.of(("r15 r14 r13 r12 rbp rbx r11 r10 r9 r8 rax"
                                                    + " rcx rdx rsi rdi orig_rax rip cs eflags rsp")
                                            .split(" ", -1))
                                    .<MemoryLayout>map(JAVA_LONG::withName),
                            Stream.of(sequenceLayout(7, JAVA_LONG)))
                    .toArray(MemoryLayout[]::new));

    /// The code segment of a 64-bit process.
    public static final int USER_CS = 0x33;

    /// The registers that DWARF numbers 0 to 16.
    public static final List<String> DWARF_REGISTERS = List.of(
            "rax", "rdx", "rcx", "rbx", "rsi", "rdi", "rbp", "rsp", "r8", "r9", "r10", "r11", "r12", "r13", "r14",
            "r15", "rip");

    /// What a tracer has to know about an instruction before it steps over it.
    public enum Instruction {
        SYSTEM_CALL,
        /// `pushf` or `popf`, which would see or keep the trap flag that stepping sets.
        FLAGS,
        /// A `mov` of 64 bits, which is how a jump to another stack sets SP.
        MOVE,
        /// Such a `mov` from memory, which is never how a frame grows.
        LOAD,
        RETURN,
        OTHER;

        public static Instruction at(Memory memory, long address) {
            ByteBuffer read = memory.read(address, 3);
            int[] code = IntStream.range(0, 3)
                    .map(i -> i < read.limit() ? Byte.toUnsignedInt(read.get(i)) : 0)
                    .toArray();
            if ((code[0] & 0xf8) == 0x48 && (code[1] == 0x89 || code[1] == 0x8b)) {
                return code[1] == 0x8b && code[2] < 0xc0 ? LOAD : MOVE;
            }
            return switch (code[0]) {
                case 0x0f -> code[1] == 0x05 ? SYSTEM_CALL : OTHER;
                case 0x9c, 0x9d -> FLAGS;
                case 0xc3 -> RETURN;
                default -> OTHER;
            };
        }

        public static boolean followsSystemCall(Memory memory, long address) {
            return at(memory, address - 2) == SYSTEM_CALL;
        }
    }

    /// `mov $15, %rax; syscall`: the C library's stub that calls `rt_sigreturn`.
    private static final byte[] SIGRETURN_STUB = HexFormat.of().parseHex("48c7c00f0000000f05");

    private Amd64() {}

    /// Where the handler's stack pointer would be if the kernel worked down from `start`.
    public static long frameBelow(long start, int fpBytes) {
        long fpState = (start - fpBytes) & -FP_ALIGNMENT;
        return ((fpState - RT_SIGFRAME.size()) & -16) - Long.BYTES;
    }

    static int fpBytes(ByteBuffer fxsave) {
        ByteBuffer note = Struct.from(fxsave, FXSAVE_BYTES - FP_NOTE.size());
        return FP_NOTE.getInt(note, "magic1") == FP_XSTATE_MAGIC1
                ? FP_NOTE.getInt(note, "extended_size")
                : FXSAVE_BYTES;
    }

    /// A stripped C library has no symbol for its stub, so that is known by its code.
    public static Optional<String> stubAt(Memory memory, long address) {
        boolean isStub = memory.read(address, SIGRETURN_STUB.length).equals(ByteBuffer.wrap(SIGRETURN_STUB));
        return isStub ? Optional.of("__restore_rt") : Optional.empty();
    }

    /// The register that holds a function's first argument, and so a handler's signal.
    public static long firstArgument(KernelFrame frame) {
        return register(frame, "rdi");
    }

    public static long instructionPointer(KernelFrame frame) {
        return register(frame, "rip");
    }

    private static long register(KernelFrame frame, String name) {
        return frame.registers().get(REGISTERS.indexOf(name)).value();
    }
}
