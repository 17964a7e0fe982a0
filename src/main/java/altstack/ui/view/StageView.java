package altstack.ui.view;

import altstack.diagram.Area;
import altstack.diagram.Picture;
import altstack.diagram.Piece;
import altstack.diagram.Role;
import altstack.diagram.StageLayout;
import altstack.diagram.Theme;
import altstack.export.Storyboard;
import altstack.ui.model.Moment;
import altstack.ui.model.Session;
import java.util.List;
import java.util.Optional;

/// The stacks. A click on a frame or a stack sends it to the inspector.
final class StageView extends AnimatedView {
    private final Session session;

    StageView(Session session, Look look) {
        super(
                session.playback().moment(),
                session.playback(),
                look,
                StageView::layout,
                view -> fitting(view, look.scale().get(), StageLayout.MIN_WIDTH, StageLayout.MIN_HEIGHT));
        this.session = session;
        setId("stage");
        setFocusTraversable(true);
        session.playback().momentProperty().subscribe((_, now) -> moveTo(now));
        session.selection().subscribe((_, _) -> show(picture()));
        overlay(g -> session.selection().get().flatMap(picture()::pieceFor).ifPresent(piece -> {
            Area ring = piece.shape().bounds().inset(-3, -3);
            g.setStroke(Painter.of(look.theme().getValue().of(Role.TEXT)));
            g.setLineDashes();
            g.setLineWidth(2);
            g.strokeRoundRect(ring.x(), ring.y(), ring.width(), ring.height(), 12, 12);
        }));
        setOnMouseClicked(event -> {
            requestFocus();
            session.selection()
                    .set(pieceUnder(event)
                            .map(Piece::hint)
                            .map(Piece.Hint::target)
                            .filter(target -> !target.isEmpty()));
        });
    }

    static Picture layout(Moment moment, Theme theme, double width, double height) {
        return StageLayout.of(
                moment.step(), Storyboard.notices(moment.run().report(), moment.index()), theme, width, height);
    }

    /// The keyboard's way to click on things.
    void selectNext(int direction) {
        List<String> targets = picture().targets();
        int now = session.selection().get().map(targets::indexOf).orElse(direction > 0 ? -1 : 0);
        session.selection().set(Optional.of(targets.get(Math.floorMod(now + direction, targets.size()))));
    }
}
