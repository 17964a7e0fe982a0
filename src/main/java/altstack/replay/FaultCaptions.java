package altstack.replay;

import altstack.recording.Event.Faulted;
import altstack.recording.Frame;
import altstack.recording.Numbers;

/// Captions for faults, stack overflows among them.
final class FaultCaptions {
    /// Using a field through a NULL pointer faults at the field's offset, so any address in the first page counts.
    private static final int NEAR_NULL = 4096;

    private FaultCaptions() {}

    static Caption overflowed(Step step, Frame frame) {
        Place place = step.place();
        RegionView region = step.process().regionAt(frame.range().top()).orElse(null);
        if (region != null && region.isUnmapped() && !step.isTraced()) {
            return new Caption(
                    "The thread touches its stack, and the stack is gone.",
                    place.name() + " was freed while the handler stood on it."
                            + " The CPU faults, and the kernel raises SIGSEGV.");
        }
        boolean customStack =
                step.isTraced() && !place.alternate() && step.thread().info().guardBytes() == 0;
        boolean guarded = place.alternate() ? region == null || region.region().neighbourBytes() == 0 : !customStack;
        String name = customStack ? "a stack of the program's own making" : place.phrase();
        return new Caption(
                        Character.toUpperCase(name.charAt(0)) + name.substring(1) + " overflows.",
                        describeOverflowingCall(step, frame, customStack) + ", and SP reaches "
                                + (guarded
                                                && frame.range().size()
                                                        <= 2 * place.range().size()
                                        ? "the guard page"
                                        : "memory that cannot be written")
                                + ". The CPU faults, and the kernel raises SIGSEGV.")
                .and(FrameCaptions.damage(step));
    }

    private static String describeOverflowingCall(Step step, Frame frame, boolean customStack) {
        String who = frame.callName() + (frame.source() == null ? "" : " (" + frame.source() + ")");
        if (frame.count() > 1) {
            return who + (frame.kind() == Frame.Kind.CYCLE ? " have called each other " : " has called itself ")
                    + Numbers.grouped(frame.count()) + " times";
        }
        return step.isTraced() && !customStack
                ? who + " takes " + Numbers.bytes(frame.range().size()) + " of a stack of "
                        + Numbers.size(step.place().range().size())
                : who + " needs more room than is left";
    }

    static Caption faulted(Step step, Faulted fault) {
        if (!step.isTraced()) {
            return new Caption(
                    "The thread writes through a NULL pointer.",
                    "Nothing is mapped at address 0. The CPU faults, and the kernel raises SIGSEGV.");
        }
        String why = switch (fault.signal().name()) {
            case "SIGFPE" -> "The CPU cannot do that arithmetic, such as a division by zero.";
            case "SIGILL" -> "The CPU does not know the instruction.";
            case "SIGTRAP" -> "It has reached a breakpoint instruction.";
            default -> whyMemoryFault(fault);
        };
        return new Caption(
                "The thread faults"
                        + step.thread()
                                .whereabouts()
                                .map(place -> " in " + place)
                                .orElse("") + ".",
                why + " The kernel raises " + fault.signal() + ".");
    }

    private static String whyMemoryFault(Faulted fault) {
        String address = "address " + Numbers.hex(fault.address());
        boolean nearNull = fault.address() >= 0 && fault.address() < NEAR_NULL;
        return switch (fault.reason()) {
            case UNMAPPED ->
                nearNull
                        ? "It went through a NULL pointer, to " + address + "."
                        : "It used " + address + ", where nothing is mapped.";
            case READ_ONLY -> "It wrote to " + address + ", which is read-only, as a string literal is.";
            case PROTECTED -> "It used " + address + ", which is mapped with no access.";
            case NOT_CODE ->
                "It jumped to " + address + ", where there is no code. A function pointer or a return address is "
                        + (nearNull ? "NULL." : "wrong.");
            case NO_ADDRESS ->
                "The kernel names no address. Most often a pointer holds garbage that lies outside the address space.";
            case BAD_RETURN ->
                "Its return address is garbage. Something has overwritten it,"
                        + " such as a write past the end of a local array.";
            case BEYOND_FILE -> "It used " + address + ", which is beyond the end of a mapped file.";
            case BREAKPOINT, TRAP_FLAG -> "";
            case null -> "It could not use " + address + ".";
        };
    }
}
