package altstack.recording;

import org.jspecify.annotations.Nullable;

/// A function's part of a stack.
///
/// @param count how many calls of the function the range holds: more than one for a recursion
/// @param source the file and line that the function had reached, if they are known
public record Frame(
        String function, Range range, long count, @Nullable String source) {
    public Frame {
        if (count < 1) {
            throw new IllegalArgumentException("a frame stands for at least one call, not " + count);
        }
    }

    public static Frame of(String function, long sp, long top) {
        return new Frame(function, Range.between(sp, top), 1, null);
    }
}
