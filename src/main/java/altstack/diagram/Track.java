package altstack.diagram;

import java.util.List;

/// How one piece moves during a transition, as a list of key frames. Between two of them it eases in and out.
public record Track(List<Pose> poses) {

    /// One key frame.
    ///
    /// @param time from 0 to 1
    /// @param lift how high the piece arcs on its way to this pose
    public record Pose(double time, Piece piece, double lift) {}

    public Piece at(double time) {
        Pose from = poses.getFirst();
        for (Pose to : poses) {
            if (time < to.time()) {
                if (time <= from.time()) {
                    return from.piece();
                }
                double linear = (time - from.time()) / (to.time() - from.time());
                double eased = linear * linear * (3 - 2 * linear);
                Piece piece = from.piece().towards(to.piece(), eased);
                return to.lift() == 0 ? piece : piece.moved(0, -to.lift() * 4 * eased * (1 - eased));
            }
            from = to;
        }
        return from.piece();
    }
}
