package altstack.recording;

/// A function's part of a stack.
///
/// @param count how many calls of the function the range holds: more than one for a recursion
public record Frame(String function, Range range, long count) {
    public Frame {
        if (count < 1) {
            throw new IllegalArgumentException("a frame stands for at least one call, not " + count);
        }
    }

    public static Frame of(String function, long sp, long top) {
        return new Frame(function, Range.between(sp, top), 1);
    }
}
