package altstack.diagram;

import altstack.diagram.Piece.Part;
import altstack.diagram.Track.Pose;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/// The animation from one picture to the next, as a function of time from 0 to 1. Going back a step plays the
/// same transition in reverse.
public final class Transition {
    /// When, within a transition, something happens.
    private record Span(double start, double end) {
        double at(double share) {
            return Point.between(start, end, share);
        }
    }

    private static final Span WHOLE = new Span(0, 1);
    private static final Span SHAKE = new Span(0.72, 1);

    private final Picture from;
    private final Picture to;
    private final Motion motion;
    private final Map<String, Piece> before = new LinkedHashMap<>();
    private final Map<String, Piece> after = new HashMap<>();
    private final List<Track> tracks = new ArrayList<>();

    public Transition(Picture from, Picture to, Motion motion, Theme theme) {
        this.from = from;
        this.to = to;
        this.motion = motion;
        from.pieces().forEach(piece -> before.put(piece.key(), piece));
        to.pieces().forEach(piece -> after.put(piece.key(), piece));
        from.pieces().stream()
                .filter(piece -> !continues(piece, after.get(piece.key())))
                .map(this::leave)
                .forEach(tracks::add);
        for (Piece piece : to.pieces()) {
            Piece old = before.get(piece.key());
            tracks.add(old != null && continues(piece, old) ? move(old, piece) : enter(piece));
        }
        if (motion == Motion.DEATH) {
            Piece flash = new Piece(
                    "flash",
                    Part.SCENERY,
                    new Shape.Box(new Area(0, 0, to.width(), to.height()), 0, Ink.filled(theme.of(Role.DANGER)), false),
                    0.3,
                    null);
            tracks.add(track(pose(0, flash.faded(0)), pose(0.2, flash), pose(1, flash.faded(0))));
        }
    }

    /// How long it lasts at normal speed. That is longer than its motion if a signal has gates to pass first.
    public int millis() {
        return motion.millis();
    }

    public List<Track> tracks() {
        return Collections.unmodifiableList(tracks);
    }

    public Picture at(double time) {
        if (time <= 0 || time >= 1) {
            return time <= 0 ? from : to;
        }
        return new Picture(
                to.width(),
                to.height(),
                to.background(),
                tracks.stream()
                        .map(track -> track.at(time))
                        .filter(piece -> piece.opacity() > 0)
                        .toList());
    }

    private static boolean continues(Piece piece, @Nullable Piece other) {
        return other != null && piece.shape().resembles(other.shape());
    }

    /// The part of the transition in which pieces of one kind change.
    private Span span(Part part) {
        if (part == Part.WORDS) {
            return new Span(0, Math.min(1, (double) Motion.PLAIN.millis() / motion.millis()));
        }
        return switch (motion) {
            case PLAIN, REJECTED, DEATH -> WHOLE;
            case DELIVERY, NESTING ->
                switch (part) {
                    case KERNEL_FRAME -> new Span(0.36, 0.72);
                    case HANDLER_FRAME -> new Span(0.74, 1);
                    case ARROW -> motion == Motion.DELIVERY ? new Span(0.55, 0.9) : new Span(0, 0.36);
                    case BADGE -> new Span(0, 0.36);
                    default -> new Span(0.36, 1);
                };
            case RETURN ->
                part == Part.HANDLER_FRAME
                        ? new Span(0, 0.3)
                        : part == Part.KERNEL_FRAME ? new Span(0.3, 0.8) : new Span(0.55, 1);
            case JUMP -> new Span(0.55, 1);
            case OVERFLOW -> part == Part.GUARD || part == Part.BADGE ? SHAKE : new Span(0, SHAKE.start());
        };
    }

    private Track leave(Piece piece) {
        Span span = span(piece.part());
        return track(pose(span.start(), piece), pose(span.at(motion == Motion.OVERFLOW ? 0.2 : 0.45), piece.faded(0)));
    }

    private Track enter(Piece piece) {
        Span span = span(piece.part());
        boolean frame = piece.part() == Part.CALL_FRAME
                || piece.part() == Part.KERNEL_FRAME
                || piece.part() == Part.HANDLER_FRAME;
        if (frame && piece.shape() instanceof Shape.Box(Area area, double radius, Ink ink, boolean hatched)) {
            Piece flat = piece.with(new Shape.Box(new Area(area.x(), area.y(), area.width(), 0), radius, ink, hatched));
            return track(pose(span.start(), flat.faded(0)), pose(span.at(0.02), flat), pose(span.end(), piece));
        }
        Piece hidden = piece.faded(0).moved(0, piece.part() == Part.BADGE ? 10 : 0);
        return track(pose(span.at(frame ? 0.65 : 0.45), hidden), pose(span.end(), piece));
    }

    private Track move(Piece old, Piece piece) {
        if (piece.part() == Part.POINTER
                && !old.shape().bounds().equals(piece.shape().bounds())) {
            return pointer(old, piece);
        }
        if ((motion == Motion.REJECTED && piece.part() == Part.OUTLINE)
                || (motion == Motion.OVERFLOW && piece.part() == Part.GUARD && isGuardHit(piece))) {
            Span span = motion == Motion.REJECTED ? WHOLE : SHAKE;
            return track(
                    pose(span.start(), old),
                    pose(span.at(0.15), piece.moved(-8, 0)),
                    pose(span.at(0.4), piece.moved(7, 0)),
                    pose(span.at(0.65), piece.moved(-4, 0)),
                    pose(span.at(0.85), piece.moved(2, 0)),
                    pose(span.end(), piece));
        }
        Span span = span(piece.part());
        return old.equals(piece) ? track(pose(0, piece)) : track(pose(span.start(), old), pose(span.end(), piece));
    }

    /// Whether the guard page that this piece belongs to looks different after the step. Its label and the plate
    /// behind the label have the guard's key with a suffix.
    private boolean isGuardHit(Piece piece) {
        String guard = piece.key().replaceFirst("/(plate|name)$", "");
        return !Objects.equals(before.get(guard), after.get(guard));
    }

    /// Moves SP so that it stays at the lower edge of the frames as they are pushed and popped.
    private Track pointer(Piece old, Piece piece) {
        double arcHeight =
                Math.abs(piece.shape().bounds().x() - old.shape().bounds().x()) > 1 ? 46 : 0;
        Area kernel = motion == Motion.RETURN ? changedKernelFrame(from, after) : changedKernelFrame(to, before);
        return switch (motion) {
            case DELIVERY, NESTING ->
                kernel == null
                        ? track(pose(0, old), pose(1, piece))
                        : track(
                                pose(0, old),
                                new Pose(0.34, centredAt(piece, kernel.y()), arcHeight),
                                pose(0.37, centredAt(piece, kernel.y())),
                                pose(0.72, centredAt(piece, kernel.bottom())),
                                pose(0.75, centredAt(piece, kernel.bottom())),
                                pose(1, piece));
            case RETURN ->
                track(
                        pose(0, old),
                        pose(0.3, kernel == null ? old : centredAt(old, kernel.bottom())),
                        new Pose(0.9, piece, arcHeight));
            case JUMP -> track(pose(0, old), new Pose(0.6, piece, 90));
            case OVERFLOW -> track(pose(0.015, old), pose(SHAKE.start(), piece));
            case PLAIN, REJECTED, DEATH -> track(pose(0, old), new Pose(1, piece, arcHeight));
        };
    }

    private static Piece centredAt(Piece piece, double y) {
        return piece.moved(0, y - piece.shape().bounds().centreY());
    }

    /// The area of a kernel frame that is live in this picture and not in the other, if there is one.
    private static @Nullable Area changedKernelFrame(Picture picture, Map<String, Piece> other) {
        List<Piece> live =
                picture.pieces().stream().filter(Transition::isLiveKernelFrame).toList();
        return live.stream()
                .filter(piece -> !(other.get(piece.key()) instanceof Piece twin && isLiveKernelFrame(twin)))
                .findFirst()
                .map(piece -> piece.shape().bounds())
                .orElse(null);
    }

    private static boolean isLiveKernelFrame(Piece piece) {
        return piece.part() == Part.KERNEL_FRAME
                && piece.shape() instanceof Shape.Box box
                && !box.ink().dashed()
                && !box.hatched();
    }

    private static Pose pose(double time, Piece piece) {
        return new Pose(time, piece, 0);
    }

    private static Track track(Pose... poses) {
        return new Track(List.of(poses));
    }
}
