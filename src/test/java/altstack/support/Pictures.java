package altstack.support;

import static org.assertj.core.api.Assertions.assertThat;

import altstack.diagram.Area;
import altstack.diagram.Colour;
import altstack.diagram.Ink;
import altstack.diagram.Picture;
import altstack.diagram.Piece;
import altstack.diagram.Point;
import altstack.diagram.Shape;
import java.awt.BasicStroke;
import java.awt.geom.Path2D;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/// What must be true of every picture.
public final class Pictures {
    private Pictures() {}

    public static void assertLegible(Picture picture, String what) {
        List<Shape.Text> labels = picture.labels().stream()
                .filter(label -> !label.text().isBlank())
                .toList();
        Area page = new Area(0, 0, picture.width(), picture.height());
        for (int i = 0; i < labels.size(); i++) {
            Shape.Text label = labels.get(i);
            assertThat(page.contains(label.bounds()))
                    .as("%s: %s is on the page", what, label)
                    .isTrue();
            for (Shape.Text other : labels.subList(0, i)) {
                if (label.bounds().overlaps(other.bounds())) {
                    throw new AssertionError(what + ": " + label + " overlaps " + other);
                }
            }
        }
        assertThat(picture.pieces()).extracting(Piece::key).doesNotHaveDuplicates();
        assertNoArrowCrossesALabel(picture, what);
    }

    /// The arrows to the saved stack pointers, and the line that a signal leaves, keep off the arrows' labels.
    private static void assertNoArrowCrossesALabel(Picture picture, String what) {
        List<Area> labels = picture.pieces().stream()
                .filter(piece -> piece.part() == Piece.Part.ARROW && piece.shape() instanceof Shape.Text)
                .map(piece -> piece.shape().bounds())
                .toList();
        for (Piece piece : picture.pieces()) {
            if ((piece.part() == Piece.Part.ARROW || piece.part() == Piece.Part.ROUTE)
                    && piece.shape() instanceof Shape.Line line) {
                for (Area label : labels) {
                    assertThat(crosses(line, label))
                            .as("%s: %s crosses the label at %s", what, piece.key(), label)
                            .isFalse();
                }
            }
        }
    }

    private static boolean crosses(Shape.Line line, Area area) {
        List<Point> points = line.points();
        Path2D path = new Path2D.Double();
        path.moveTo(points.getFirst().x(), points.getFirst().y());
        if (line.form() == Shape.Line.Form.CURVE) {
            path.curveTo(
                    points.get(1).x(),
                    points.get(1).y(),
                    points.get(2).x(),
                    points.get(2).y(),
                    points.get(3).x(),
                    points.get(3).y());
        } else {
            points.forEach(point -> path.lineTo(point.x(), point.y()));
        }
        return new BasicStroke(1).createStrokedShape(path).intersects(area.x(), area.y(), area.width(), area.height());
    }

    /// Each label against the topmost filled shape that lies under its middle.
    public static void assertContrast(Picture picture, String what) {
        List<Piece> pieces = picture.pieces();
        for (int i = 0; i < pieces.size(); i++) {
            if (pieces.get(i).shape() instanceof Shape.Text text) {
                Colour ground = picture.background();
                for (Piece under : pieces.subList(0, i)) {
                    Ink ink = under.shape() instanceof Shape.Box box
                            ? box.ink()
                            : under.shape() instanceof Shape.Line line ? line.ink() : null;
                    if (ink != null
                            && !ink.fill().isClear()
                            && under.shape()
                                    .bounds()
                                    .contains(
                                            text.bounds().centreX(),
                                            text.bounds().centreY())) {
                        ground = ink.fill();
                    }
                }
                assertThat(contrast(text.colour(), ground))
                        .as("%s: %s on %s", what, text, ground.css())
                        .isGreaterThanOrEqualTo(4.5);
            }
        }
    }

    /// The ratio that WCAG 2 defines.
    public static double contrast(Colour one, Colour other) {
        return (Math.max(luminance(one), luminance(other)) + 0.05)
                / (Math.min(luminance(one), luminance(other)) + 0.05);
    }

    private static double luminance(Colour colour) {
        IntToDoubleFunction linear = shift -> {
            double value = colour.channel(shift) / 255.0;
            return value <= 0.04045 ? value / 12.92 : Math.pow((value + 0.055) / 1.055, 2.4);
        };
        return 0.2126 * linear.applyAsDouble(16) + 0.7152 * linear.applyAsDouble(8) + 0.0722 * linear.applyAsDouble(0);
    }
}
