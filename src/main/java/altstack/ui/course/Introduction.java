package altstack.ui.course;

import altstack.recording.Event;
import altstack.recording.Event.Delivered;
import altstack.recording.Event.Ended;
import altstack.recording.Event.Overflowed;
import altstack.runs.Run;
import altstack.script.Course;
import altstack.ui.playback.RunStep;
import java.util.List;
import java.util.stream.IntStream;

/// The two runs with which the course introduces itself: the same stack overflow without an alternate stack and
/// with one. They are the recordings that ship with two lessons, so nothing has to run.
///
/// Each list has one step for each scene: before the bug, at the overflow, and at the outcome.
record Introduction(List<RunStep> without, List<RunStep> with) {
    static Introduction load() {
        return new Introduction(scenes("overflow-dies", Ended.class), scenes("overflow-survived", Delivered.class));
    }

    private static List<RunStep> scenes(String lesson, Class<? extends Event> outcome) {
        Run run = Run.shippedWith(Course.get(lesson));
        int overflow = first(run, Overflowed.class);
        return List.of(RunStep.of(run, overflow - 1), RunStep.of(run, overflow), RunStep.of(run, first(run, outcome)));
    }

    private static int first(Run run, Class<? extends Event> kind) {
        return IntStream.rangeClosed(0, run.replay().last())
                .filter(index -> kind.isInstance(run.replay().entry(index).event()))
                .findFirst()
                .orElseThrow();
    }
}
