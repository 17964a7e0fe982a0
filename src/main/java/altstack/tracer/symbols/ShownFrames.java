package altstack.tracer.symbols;

import static java.util.stream.Collectors.joining;

import altstack.recording.Frame;
import altstack.recording.Range;
import java.util.ArrayList;
import java.util.List;

/// Turns a backtrace into the frames that a picture shows. A recursion becomes one frame, and what the C library does
/// inside a call becomes part of that call.
public final class ShownFrames {
    private static final int MAX_SHOWN = 40;
    private static final int LONGEST_CYCLE = 8;
    private static final int MIN_REPEATS = 3;

    private ShownFrames() {}

    /// The frames, outermost first.
    ///
    /// @param top where the stack or the handler begins
    /// @param rest the name and kind for what lies between that and the program's outermost frame
    public static List<Frame> of(Backtrace backtrace, long top, String rest, Frame.Kind restKind) {
        List<Site> sites = new ArrayList<>(backtrace.depth());
        for (int frame = 0; frame < backtrace.depth(); frame++) {
            sites.add(backtrace.site(frame));
        }
        while (sites.size() > 1
                && (sites.getLast().isRuntime() || sites.getLast().name().equals("_start"))) {
            sites.removeLast();
        }
        List<Frame> frames = new ArrayList<>();
        long base = backtrace.sp();
        int at = 0;
        while (at < sites.size() && frames.size() < MAX_SHOWN) {
            while (at + 1 < sites.size()
                    && sites.get(at).isRuntime()
                    && sites.get(at + 1).isRuntime()) {
                at++;
            }
            int period = period(sites, at);
            int length = period == 0 ? 1 : repetition(sites, at, period);
            Range range = Range.between(base, backtrace.extent(at + length - 1).top());
            frames.add(frame(sites.subList(at, at + Math.max(1, period)), range, length));
            at += length;
            base = range.top();
        }
        if (base < top) {
            boolean cutOff = at < sites.size();
            frames.add(new Frame(
                    cutOff ? "older frames" : rest,
                    Range.between(base, top),
                    1,
                    null,
                    cutOff ? Frame.Kind.REST : restKind));
        }
        return frames.reversed();
    }

    private static Frame frame(List<Site> cycle, Range range, int calls) {
        Site first = cycle.getFirst();
        return cycle.size() == 1
                ? new Frame(first.name(), range, calls, first.source(), Frame.Kind.FUNCTION)
                : new Frame(
                        cycle.stream().map(Site::name).distinct().collect(joining("() and ", "", "()")),
                        range,
                        calls,
                        first.source(),
                        Frame.Kind.CYCLE);
    }

    /// The length of the shortest cycle of functions that repeats from here, or 0.
    private static int period(List<Site> sites, int start) {
        for (int period = 1; period <= LONGEST_CYCLE; period++) {
            if (repetition(sites, start, period) >= MIN_REPEATS * period) {
                return period;
            }
        }
        return 0;
    }

    private static int repetition(List<Site> sites, int start, int period) {
        int end = start + period;
        while (end < sites.size()
                && sites.get(end).name().equals(sites.get(end - period).name())) {
            end++;
        }
        return Math.min(end, sites.size()) - start;
    }
}
