package altstack.linux;

import altstack.recording.Errno;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// A stopped thread's registers.
public final class Registers {
    private static final Struct LAYOUT = Amd64.USER_REGS;
    private static final int[] DWARF =
            Amd64.DWARF_REGISTERS.stream().mapToInt(LAYOUT::offset).toArray();
    private static final int[] ARGUMENTS =
            Stream.of("rdi", "rsi", "rdx").mapToInt(LAYOUT::offset).toArray();

    public static final int DWARF_FRAME_POINTER = Amd64.DWARF_REGISTERS.indexOf("rbp");
    public static final int DWARF_SP = Amd64.DWARF_REGISTERS.indexOf("rsp");
    public static final int DWARF_IP = Amd64.DWARF_REGISTERS.indexOf("rip");

    /// `ERESTARTSYS` to `ERESTART_RESTARTBLOCK`, which only a tracer ever sees.
    private static final int FIRST_RESTART_CODE = 512;

    private static final int LAST_RESTART_CODE = 516;

    private final ByteBuffer values;

    Registers(ByteBuffer values) {
        this.values = values;
    }

    public long sp() {
        return values.getLong(DWARF[DWARF_SP]);
    }

    public long ip() {
        return values.getLong(DWARF[DWARF_IP]);
    }

    public long systemCall() {
        return LAYOUT.getLong(values, "orig_rax");
    }

    /// One of a system call's first three arguments.
    public long argument(int index) {
        return values.getLong(ARGUMENTS[index]);
    }

    /// The name of the error that a finished system call returned, if it did.
    public @Nullable String error() {
        long result = LAYOUT.getLong(values, "rax");
        return result < 0 ? Errno.nameOf((int) -result) : null;
    }

    /// Whether the kernel is about to repeat a system call that a signal interrupted.
    public boolean isRestarting() {
        long error = -LAYOUT.getLong(values, "rax");
        return systemCall() >= 0 && error >= FIRST_RESTART_CODE && error <= LAST_RESTART_CODE;
    }

    public boolean is64Bit() {
        return LAYOUT.getLong(values, "cs") == Amd64.USER_CS;
    }

    /// All of them, by their DWARF numbers.
    public long[] inDwarfOrder() {
        long[] all = new long[DWARF.length];
        Arrays.setAll(all, i -> values.getLong(DWARF[i]));
        return all;
    }
}
