package altstack.diagram;

import org.jspecify.annotations.Nullable;

/// A shape with an identity: pieces with the same key in two pictures are the same thing.
///
/// @param part decides how it moves
/// @param hint what pointing at it reveals, if anything
public record Piece(
        String key,
        Part part,
        Shape shape,
        double opacity,
        @Nullable Hint hint) {
    public enum Part {
        SCENERY,
        OUTLINE,
        GUARD,
        CALL_FRAME,
        KERNEL_FRAME,
        HANDLER_FRAME,
        POINTER,
        ARROW,
        BADGE,
        /// A caption, which changes at once so that it can be read during the motion.
        WORDS
    }

    /// @param target the id to inspect on a click, or empty
    public record Hint(String target, String help) {}

    Piece with(Shape other) {
        return new Piece(key, part, other, opacity, hint);
    }

    Piece moved(double dx, double dy) {
        return with(shape.moved(dx, dy));
    }

    Piece faded(double factor) {
        return new Piece(key, part, shape, opacity * factor, hint);
    }

    Piece towards(Piece other, double share) {
        return new Piece(
                key,
                other.part,
                shape.towards(other.shape, share),
                Point.between(opacity, other.opacity, share),
                other.hint);
    }
}
