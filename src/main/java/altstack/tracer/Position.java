package altstack.tracer;

import altstack.linux.arch.Architecture;
import altstack.linux.arch.Registers;
import altstack.tracer.symbols.Backtrace;
import org.jspecify.annotations.Nullable;

/// Where a thread is at one stop. It keeps the last backtrace from there, because several questions need the same
/// one.
final class Position {
    private static final Architecture CPU = Architecture.current();

    private final long[] registers;
    private long limit;
    private @Nullable Backtrace backtrace;

    /// @param registers by their DWARF numbers
    Position(long[] registers) {
        this.registers = registers;
    }

    Position(Registers registers) {
        this(registers.inDwarfOrder());
    }

    long sp() {
        return registers[CPU.unwinding().sp()];
    }

    long pc() {
        return registers[CPU.unwinding().pc()];
    }

    long[] registers() {
        return registers;
    }

    /// Whether the stack pointer holds something that cannot be an address at all.
    boolean isWild() {
        return sp() <= 0 || sp() >= CPU.addressLimit();
    }

    @Nullable
    Backtrace backtraceUpTo(long top) {
        return top == limit ? backtrace : null;
    }

    void remember(long top, Backtrace found) {
        limit = top;
        backtrace = found;
    }
}
