package altstack.diagram;

import altstack.replay.Decision.Question;
import java.util.List;

/// Where things go in the row of gates. The source and the gates stand on one line, the rail, and what leaves the row
/// early drops to a lane below them.
///
/// @param questions the gates that have a place, from left to right
record GateGeometry(Area panel, List<Question> questions) {
    /// The height that the row takes from the top of the stage.
    static final double HEIGHT = 112;

    private static final double MARGIN = 10;
    private static final double WIDEST = 1500;
    private static final double GATE_HEIGHT = 48;
    private static final double SOURCE_SHARE = 1.06;

    static GateGeometry of(double stageWidth, List<Question> questions) {
        double width = Math.min(WIDEST, stageWidth - 2 * MARGIN);
        return new GateGeometry(new Area((stageWidth - width) / 2, MARGIN + 2, width, 92), questions);
    }

    /// The size of text, which grows with the room.
    double fontSize() {
        return panel.width() > 1100 ? 19 : panel.width() > 820 ? 15 : 13;
    }

    double gap() {
        return panel.width() > 1100 ? 26 : panel.width() > 820 ? 14 : 6;
    }

    double rail() {
        return panel.y() + 11 + GATE_HEIGHT / 2;
    }

    double lane() {
        return panel.bottom() - 16;
    }

    Area source() {
        int gates = questions.size();
        double width = (panel.width() - 16 - (gates + 1) * gap()) / (gates + SOURCE_SHARE) * SOURCE_SHARE;
        return new Area(panel.x() + 8, rail() - GATE_HEIGHT / 2, width, GATE_HEIGHT);
    }

    Area gate(Question question) {
        Area source = source();
        double pitch = (panel.right() - 8 - gap() - source.right()) / questions.size();
        return new Area(
                source.right() + gap() + pitch * questions.indexOf(question), source.y(), pitch - gap(), GATE_HEIGHT);
    }

    /// The place on the rail just after a gate or the source.
    Point after(Area box) {
        return new Point(box.right() + gap() / 2, rail());
    }
}
