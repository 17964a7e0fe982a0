package altstack.linux;

import altstack.recording.Action;
import altstack.recording.StackFlags;
import altstack.recording.StackT;

/// Where the kernel would put a signal frame, by the rules of its `get_sigframe`.
///
/// @param began the address that it works down from: the top of the alternate stack, or the stack pointer
/// @param frame the handler's first stack pointer
/// @param inBounds false if the frame is bound for the alternate stack and would stick out of it
public record Placement(long began, long frame, boolean inBounds) {

    /// @param stack what a query would answer at that stack pointer
    public static Placement of(StackT stack, long sp, Action action, int fpBytes) {
        long start = sp - Amd64.RED_ZONE;
        boolean nested = stack.seenFrom(sp).flags().has(StackFlags.ONSTACK);
        boolean entering = action.wantsAlternateStack()
                && stack.enabled()
                && !stack.seenFrom(start).flags().has(StackFlags.ONSTACK);
        long frame = Amd64.frameBelow(entering ? stack.top() : start, fpBytes);
        return new Placement(entering ? stack.top() : sp, frame, !(nested || entering) || stack.holds(frame));
    }
}
