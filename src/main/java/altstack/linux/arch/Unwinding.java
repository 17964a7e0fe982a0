package altstack.linux.arch;

import java.util.List;

/// What unwinding a stack needs to know about a CPU. Registers are given by their DWARF numbers.
///
/// @param pc the column that holds the return address in call-frame information
/// @param preserved the registers that a call preserves, and the return address
/// @param pushedByCall how far a call instruction lowers the stack pointer
public record Unwinding(int sp, int framePointer, int pc, List<Integer> preserved, int pushedByCall) {}
