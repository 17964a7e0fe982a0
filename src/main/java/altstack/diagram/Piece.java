package altstack.diagram;

import org.jspecify.annotations.Nullable;

/// A shape with a key. Pieces that have the same key in two pictures show the same thing, so a [Transition] moves
/// the one into the other.
///
/// @param part what kind of thing it shows, which decides when and how it moves in a transition
/// @param hint its tooltip and what a click on it selects, if it has either
/// @param beat for a piece that appears as a signal travels through the gates, its turn, from 1. Otherwise it is 0.
public record Piece(
        String key,
        Part part,
        Shape shape,
        double opacity,
        @Nullable Hint hint,
        int beat) {

    public Piece(String key, Part part, Shape shape, double opacity, @Nullable Hint hint) {
        this(key, part, shape, opacity, hint, 0);
    }

    public enum Part {
        /// Anything with no motion of its own, such as a title or a label.
        SCENERY,
        OUTLINE,
        GUARD,
        CALL_FRAME,
        KERNEL_FRAME,
        HANDLER_FRAME,
        POINTER,
        ARROW,
        BADGE,
        /// A caption. It changes at the start of a transition, so that it can be read while the rest moves.
        WORDS,
        /// A panel around the gates or the registers, or a label on it. It too changes at the start.
        ROW,
        /// A gate's words, or something else that appears when a signal gets to it.
        GATE,
        /// A stretch of the line that a signal leaves behind.
        ROUTE,
        /// The dot that stands for a signal.
        SIGNAL,
        /// The value of the thread's PC, SP or mask.
        REGISTER,
        /// The copy of such a value in a kernel frame.
        SAVED_REGISTER
    }

    /// @param target the id of what a click selects, or empty
    /// @param help the text of the tooltip
    public record Hint(String target, String help) {}

    Piece with(Shape other) {
        return new Piece(key, part, other, opacity, hint, beat);
    }

    Piece moved(double dx, double dy) {
        return with(shape.moved(dx, dy));
    }

    Piece faded(double factor) {
        return new Piece(key, part, shape, opacity * factor, hint, beat);
    }

    Piece towards(Piece other, double share) {
        return new Piece(
                key,
                other.part,
                shape.towards(other.shape, share),
                Point.between(opacity, other.opacity, share),
                other.hint,
                other.beat);
    }
}
