package altstack.diagram;

import java.util.List;
import java.util.Objects;
import java.util.Optional;

/// Pieces in the order in which they are painted.
public record Picture(double width, double height, Colour background, List<Piece> pieces) {

    /// The topmost piece at a point that has something to say.
    public Optional<Piece> pieceAt(double x, double y) {
        return pieces.reversed().stream()
                .filter(piece -> piece.hint() != null && piece.shape().bounds().contains(x, y))
                .findFirst();
    }

    /// The first piece that stands for an inspectable thing.
    public Optional<Piece> pieceFor(String target) {
        return pieces.stream()
                .filter(piece -> piece.hint() != null && piece.hint().target().equals(target))
                .findFirst();
    }

    /// What can be inspected, from left to right and from the top down.
    public List<String> targets() {
        return pieces.stream()
                .map(Piece::hint)
                .filter(Objects::nonNull)
                .map(Piece.Hint::target)
                .filter(id -> !id.isEmpty())
                .distinct()
                .toList();
    }

    public List<Shape.Text> labels() {
        return pieces.stream()
                .map(Piece::shape)
                .filter(Shape.Text.class::isInstance)
                .map(Shape.Text.class::cast)
                .toList();
    }
}
