package altstack.ui.playback;

import altstack.recording.Signal;
import altstack.replay.Mark;
import altstack.replay.Replay;
import org.jspecify.annotations.Nullable;

/// Which steps of a long run the timeline shows and the arrow keys stop at.
///
/// @param thread a thread's id, or 0 for all
/// @param signal absent for all
record StepFilter(int thread, @Nullable Signal signal) {
    static final StepFilter ALL = new StepFilter(0, null);

    boolean passes(Replay replay, int index) {
        Mark mark = replay.marks().get(index);
        return (thread == 0 || mark.thread() == thread) && (signal == null || signal.equals(mark.signal()));
    }
}
