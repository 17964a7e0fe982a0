package altstack.export;

import altstack.analysis.Clause;
import altstack.diagram.Area;
import altstack.diagram.Colour;
import altstack.diagram.FindingMarks;
import altstack.diagram.Gates;
import altstack.diagram.Ink;
import altstack.diagram.Motion;
import altstack.diagram.Picture;
import altstack.diagram.Piece;
import altstack.diagram.Point;
import altstack.diagram.Shape;
import altstack.diagram.Slide;
import altstack.diagram.StageLayout;
import altstack.diagram.Theme;
import altstack.diagram.TimelineLayout;
import altstack.diagram.Track;
import altstack.diagram.Transition;
import altstack.recording.Event.Choice;
import altstack.recording.Numbers;
import altstack.recording.ThreadState;
import altstack.replay.Caption;
import altstack.replay.Glossary;
import altstack.replay.History;
import altstack.replay.Inspection;
import altstack.replay.Prediction;
import altstack.replay.SignalStatus;
import altstack.replay.Step;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/// The data that `assets/page/player.js` plays. All layout is done here, and the script only interpolates.
///
/// Steps share most of their shapes and rows, so each is stored once in a table and named by its index.
final class PageData {
    private static final int LONG_SECTION = 24;

    /// The sizes of the stage: one for a wide screen and one for a phone. `TIMELINES` has the same two.
    private static final List<Area> STAGES =
            List.of(new Area(0, 0, 960, 660), new Area(0, 0, StageLayout.MIN_WIDTH, 700));

    private static final List<Area> TIMELINES =
            List.of(new Area(0, 0, 1100, 84), new Area(0, 0, StageLayout.MIN_WIDTH, 84));

    /// @param marksFrom the first step at which the findings' marks may be shown
    record Data(int first, int marksFrom, List<Object> table, List<Layout> layouts, List<PageStep> steps) {}

    /// @param timeline the shapes of the whole timeline
    /// @param marks the shapes of the findings' marks, which are drawn apart from it
    /// @param plates for each mark, its left, top and right edge, and the step that a click on it goes to
    /// @param stops the position of each step on the timeline
    record Layout(
            double width,
            double height,
            double timelineWidth,
            double timelineHeight,
            List<Integer> timeline,
            List<Integer> marks,
            List<List<BigDecimal>> plates,
            List<List<BigDecimal>> stops) {}

    /// Where a walk through the gates stops.
    ///
    /// @param time within the step's animation, from 0 to 1
    /// @param caption its headline and detail
    record GateStop(BigDecimal time, int caption) {}

    /// One step of the page.
    ///
    /// @param settles the step whose question this one answers, or -1
    /// @param tracks for each layout, the animation of each piece: its tooltip, and then its keyframes
    /// @param inspections what the inspector shows for each thing that can be clicked, and under "" for no click
    record PageStep(
            List<Glossary.Span> headline,
            List<Glossary.Span> detail,
            String line,
            String clause,
            List<Choice> choices,
            int settles,
            String description,
            List<List<Integer>> tracks,
            List<GateStop> gates,
            int millis,
            int readingMillis,
            int state,
            Map<String, Integer> inspections,
            List<String> findings) {}

    private final Storyboard story;
    private final Theme theme;
    private final Map<Object, Integer> table = new LinkedHashMap<>();

    private PageData(Storyboard story, Theme theme) {
        this.story = story;
        this.theme = theme;
    }

    static Data of(Storyboard story, Theme theme, DoubleConsumer progress) {
        return new PageData(story, theme).gather(progress);
    }

    private int index(Object value) {
        return table.computeIfAbsent(value, _ -> table.size());
    }

    private Data gather(DoubleConsumer progress) {
        List<PageStep> steps = new ArrayList<>();
        List<Picture> before = List.of();
        for (Iterator<Slide> slides = story.slides().iterator(); slides.hasNext(); ) {
            Slide slide = slides.next();
            List<Picture> after = STAGES.stream()
                    .map(size -> StageLayout.of(slide.step(), slide.notices(), theme, size.width(), size.height()))
                    .toList();
            steps.add(pageStep(slide, before.isEmpty() ? after : before, after));
            before = after;
            progress.accept(slide.progress());
        }
        List<Layout> layouts =
                IntStream.range(0, STAGES.size()).mapToObj(this::layout).toList();
        return new Data(
                story.first(),
                FindingMarks.revealedAt(story.predictions()),
                List.copyOf(table.keySet()),
                layouts,
                steps);
    }

    private Layout layout(int which) {
        Area size = TIMELINES.get(which);
        TimelineLayout lanes =
                new TimelineLayout(story.study().replay(), story.first(), story.last(), story.last(), _ -> true);
        List<Piece> marked = lanes.picture(
                        story.last(), story.study().report().findings(), theme, size.width(), size.height())
                .pieces();
        return new Layout(
                STAGES.get(which).width(),
                STAGES.get(which).height(),
                size.width(),
                size.height(),
                marked.stream()
                        .filter(piece -> !piece.key().equals(TimelineLayout.HERE) && !FindingMarks.isPartOfMark(piece))
                        .map(piece -> index(shape(piece.shape())))
                        .toList(),
                marked.stream()
                        .filter(FindingMarks::isPartOfMark)
                        .map(piece -> index(shape(piece.shape())))
                        .toList(),
                marked.stream().flatMap(PageData::plate).toList(),
                IntStream.rangeClosed(story.first(), story.last())
                        .mapToObj(step -> lanes.pointOf(step, size.width(), size.height()))
                        .map(point -> numbers(point.x(), point.y()))
                        .toList());
    }

    private static Stream<List<BigDecimal>> plate(Piece piece) {
        Area area = piece.shape().bounds();
        return FindingMarks.stepOf(piece.hint() == null ? "" : piece.hint().target()).stream()
                .mapToObj(step -> numbers(area.x(), area.y(), area.right(), step));
    }

    private PageStep pageStep(Slide slide, List<Picture> before, List<Picture> after) {
        Step step = slide.step();
        Motion motion = Motion.into(step);
        List<Transition> transitions = IntStream.range(0, after.size())
                .mapToObj(i -> new Transition(before.get(i), after.get(i), motion, theme))
                .toList();
        Map<String, Integer> inspections = new TreeMap<>();
        Stream.concat(Stream.of(""), after.stream().flatMap(picture -> picture.targets().stream()))
                .filter(target -> Gates.questionOf(target).isEmpty())
                .forEach(target -> inspections.put(target, inspection(Inspection.of(step, target))));
        List<Prediction> predictions = story.predictions().stream()
                .filter(each -> each.asked() >= story.first())
                .toList();
        return new PageStep(
                Glossary.annotate(slide.caption().headline()),
                Glossary.annotate(slide.caption().detail()),
                slide.line(),
                Clause.shownBy(step)
                        .map(clause -> "POSIX " + clause + ": " + clause.text())
                        .orElse(""),
                predictions.stream()
                        .filter(each -> each.asked() == step.index())
                        .flatMap(each -> each.choices().stream())
                        .toList(),
                predictions.stream()
                        .filter(each -> each.settled() == step.index())
                        .mapToInt(Prediction::asked)
                        .findFirst()
                        .orElse(-1),
                StageLayout.describe(step),
                transitions.stream()
                        .map(each -> each.tracks().stream().map(this::track).toList())
                        .toList(),
                gateStops(slide, transitions.getFirst()),
                transitions.getFirst().millis(),
                slide.caption().readingMillis(),
                state(step),
                inspections,
                slide.notices().stream()
                        .map(notice -> notice.text() + ". " + notice.help())
                        .toList());
    }

    private List<GateStop> gateStops(Slide slide, Transition transition) {
        List<GateStop> stops = new ArrayList<>();
        for (double time : transition.gateStops()) {
            Caption caption = slide.walkedTo(stops.size()).caption();
            stops.add(new GateStop(time(time), index(List.of(caption.headline(), caption.detail()))));
        }
        return stops;
    }

    private int track(Track track) {
        List<Object> values = new ArrayList<>();
        Piece.Hint hint = track.poses().getLast().piece().hint();
        values.add(hint == null ? -1 : index(hint));
        for (Track.Pose pose : track.poses()) {
            values.add(List.of(
                    time(pose.time()),
                    index(shape(pose.piece().shape())),
                    number(pose.piece().opacity()),
                    number(pose.lift())));
        }
        return index(values);
    }

    /// A shape as an array: its kind, the numbers to interpolate, its fill, its stroke, and then any fixed values.
    private static List<Object> shape(Shape shape) {
        return switch (shape) {
            case Shape.Box(Area area, double radius, Ink ink, boolean hatched) ->
                List.of(
                        hatched ? "hatched" : "box",
                        numbers(ink.width(), area.x(), area.y(), area.width(), area.height(), radius),
                        ink.fill().css(),
                        ink.stroke().css(),
                        ink.dashed());
            case Shape.Text text ->
                List.of(
                        "text",
                        numbers(text.size(), text.at().x(), text.baseline()),
                        text.colour().css(),
                        Colour.CLEAR.css(),
                        Markup.classOf(text.face()),
                        text.text());
            case Shape.Line(Shape.Line.Form form, List<Point> points, Ink ink) ->
                List.of(
                        form.name().toLowerCase(Locale.ROOT),
                        numbers(DoubleStream.concat(
                                        DoubleStream.of(ink.width()),
                                        points.stream().flatMapToDouble(point -> DoubleStream.of(point.x(), point.y())))
                                .toArray()),
                        ink.fill().css(),
                        ink.stroke().css(),
                        ink.dashed());
        };
    }

    private int state(Step step) {
        ThreadState state = step.thread().state();
        boolean shown = step.history().hasMet(History.Topic.ALTERNATE_STACK);
        String heading = state.inferred() || step.isTraced() ? "The stack_t (inferred)" : "sigaltstack() reports";
        List<List<String>> fields = List.of(
                List.of(
                        "ss_sp",
                        state.stack().sp() == 0
                                ? "NULL"
                                : Numbers.hex(state.stack().sp()),
                        Glossary.meaning("ss_sp")),
                List.of("ss_size", Numbers.grouped(state.stack().size()), Glossary.meaning("ss_size")));
        return index(List.of(
                shown ? heading : "",
                shown ? fields : List.of(),
                step.history().stackFlags().stream()
                        .filter(_ -> shown)
                        .map(flag -> List.of(
                                flag.toString(),
                                state.stack().flags().has(flag) ? "set" : "clear",
                                Glossary.meaning(flag.toString()),
                                state.stack().flags().has(flag)))
                        .toList(),
                SignalStatus.mostRelevant(step).stream()
                        .limit(6)
                        .sorted()
                        .map(each -> List.of(
                                each.signal().name(), (each.how() + "  " + each.status()).strip(), each.toString()))
                        .toList()));
    }

    private int inspection(Inspection inspection) {
        return index(List.of(
                inspection.title(),
                rows(inspection.rows()),
                inspection.more().stream()
                        .map(section -> List.of(section.title(), rows(section.rows())))
                        .toList()));
    }

    private int rows(List<Inspection.Row> rows) {
        return index(rows.stream()
                .map(row -> List.of(row.label(), row.value(), rows.size() > LONG_SECTION ? "" : row.help()))
                .toList());
    }

    private static List<BigDecimal> numbers(double... values) {
        return Arrays.stream(values).mapToObj(PageData::number).toList();
    }

    /// An animation can last five seconds, so a share of it needs more digits than a length does.
    private static BigDecimal time(double share) {
        return BigDecimal.valueOf(Math.round(share * 1000), 3).stripTrailingZeros();
    }

    private static BigDecimal number(double value) {
        return new BigDecimal(Markup.number(value));
    }
}
