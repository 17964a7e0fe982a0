package altstack.diagram;

import java.util.List;
import java.util.Objects;
import java.util.Optional;

/// A finished drawing that any renderer can paint: a list of pieces, from the back to the front.
public record Picture(double width, double height, Colour background, List<Piece> pieces) {

    /// The frontmost piece at a point, of those that have a hint.
    public Optional<Piece> pieceAt(double x, double y) {
        return pieces.reversed().stream()
                .filter(piece -> piece.hint() != null && piece.shape().bounds().contains(x, y))
                .findFirst();
    }

    /// The first piece that stands for a frame or a stack, given its id.
    public Optional<Piece> pieceFor(String target) {
        return pieces.stream()
                .filter(piece -> piece.hint() != null && piece.hint().target().equals(target))
                .findFirst();
    }

    /// The ids of what can be clicked, from left to right and from the top down.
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
