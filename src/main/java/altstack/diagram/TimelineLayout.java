package altstack.diagram;

import altstack.diagram.Piece.Part;
import altstack.replay.Mark;
import altstack.replay.Place;
import altstack.replay.ProcessView;
import altstack.replay.Replay;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/// The steps from left to right, each in the lane of the stack that SP was on.
public final class TimelineLayout {
    /// The key of the marker of the current step.
    public static final String HERE = "here";

    private static final int MAX_LANES = 4;
    private static final double LEFT = 104;
    private static final double RIGHT = 30;
    private static final double LABELS = 22;
    private static final double MIN_SPACING = 9;
    private static final double BUCKET = 3;

    private final List<Mark> marks;
    private final int first;
    private final int last;
    private final int horizon;
    private final List<String> lanes = new ArrayList<>();
    private final int[] laneOf;
    private final int[] gravityOf;

    /// @param horizon the last step to show, because the ones after it would give an answer away
    /// @param shown the steps that pass the user's filter
    public TimelineLayout(Replay replay, int horizon, IntPredicate shown) {
        this(replay, 0, replay.last(), horizon, shown);
    }

    /// A timeline of some of the steps only.
    public TimelineLayout(Replay replay, int first, int last, int horizon, IntPredicate filter) {
        IntPredicate shown = step -> step >= first && filter.test(step);
        this.first = first;
        this.last = last;
        marks = replay.marks();
        this.horizon = horizon;
        Map<Place, Place> places = new LinkedHashMap<>();
        // A long run shares a few marks between all its steps, so each is looked up once.
        IdentityHashMap<Mark, Integer> lanesOfMarks = new IdentityHashMap<>();
        IntStream.rangeClosed(0, horizon)
                .filter(shown)
                .mapToObj(marks::get)
                .filter(mark -> lanesOfMarks.put(mark, -1) == null)
                .forEach(mark -> places.putIfAbsent(mark.place().anywhere(), mark.place()));
        ProcessView process = replay.step(horizon).process();
        process.regions().stream()
                .filter(process::isRegistered)
                .limit(Math.max(0, MAX_LANES - places.size()))
                .forEach(region -> places.putIfAbsent(Place.of(region).anywhere(), Place.of(region)));
        Map<Place, Integer> index = new HashMap<>();
        for (Place place : places.values()) {
            index.put(place.anywhere(), Math.min(lanes.size(), MAX_LANES - 1));
            if (lanes.size() < MAX_LANES) {
                lanes.add(place.alternate() ? "alternate " + place.name() : place.name());
            } else {
                lanes.set(MAX_LANES - 1, "others");
            }
        }
        lanesOfMarks.replaceAll((mark, _) -> index.getOrDefault(mark.place().anywhere(), -1));
        laneOf = IntStream.rangeClosed(0, horizon)
                .map(i -> shown.test(i) ? lanesOfMarks.getOrDefault(marks.get(i), -1) : -1)
                .toArray();
        gravityOf = IntStream.rangeClosed(0, horizon)
                .map(i -> marks.get(i).kind().ordinal() + 1)
                .toArray();
    }

    /// The step under a point of a timeline that wide.
    public int stepAt(double x, double width) {
        return Math.clamp(first + Math.round((x - LEFT) / spacing(width)), first, horizon);
    }

    private double xOf(int step, double width) {
        return LEFT + (step - first) * spacing(width);
    }

    private double spacing(double width) {
        return Math.min(96, (width - LEFT - RIGHT) / Math.max(1, last - first));
    }

    private double yOf(int lane, double height) {
        double pitch = Math.min(34, (height - LABELS - 20) / Math.max(1, lanes.size() - 1));
        return (height - LABELS) / 2 + 2 + (Math.max(0, lane) - (lanes.size() - 1) / 2.0) * pitch;
    }

    public Picture picture(int current, Theme theme, double width, double height) {
        Sheet sheet = new Sheet(width, height, theme);
        for (int lane = 0; lane < lanes.size(); lane++) {
            double y = yOf(lane, height);
            String name = lanes.get(lane);
            sheet.place(
                    "lane " + lane,
                    Part.SCENERY,
                    null,
                    sheet.fitted(
                                    LEFT - 16,
                                    y,
                                    LEFT - 18,
                                    Typeface.REGULAR,
                                    lanes.size() > 3 ? 12.5 : 14,
                                    Role.MUTED,
                                    name,
                                    name.replace("alternate ", ""))
                            .rightAligned());
            sheet.line(
                    "lane " + lane + "/line",
                    Part.SCENERY,
                    Shape.Line.Form.OPEN,
                    sheet.outline(Role.BORDER, 0.6).asDashed(),
                    LEFT,
                    y,
                    width - RIGHT,
                    y);
        }
        if (spacing(width) >= MIN_SPACING) {
            path(sheet, "future", current, horizon, sheet.outline(Role.BORDER, 2));
            path(sheet, "past", 0, current, sheet.outline(Role.TEXT, 2));
            IntStream.rangeClosed(0, horizon).filter(i -> laneOf[i] >= 0).forEach(i -> dot(sheet, i, i <= current));
        } else {
            density(sheet);
        }
        Point here = pointOf(sheet, Math.min(current, horizon));
        sheet.box(
                HERE,
                Part.SCENERY,
                new Area(here.x() - 9, here.y() - 9, 18, 18),
                9,
                new Ink(theme.of(Role.POINTER), theme.of(Role.ON_POINTER), 1.2, false),
                null);
        label(sheet, current, Role.TEXT);
        if (spacing(width) >= MIN_SPACING) {
            IntStream.rangeClosed(0, horizon)
                    .filter(i -> i != current && laneOf[i] >= 0)
                    .forEach(i -> label(sheet, i, Role.MUTED));
        }
        return sheet.finish(Role.PANEL);
    }

    private Point pointOf(Sheet sheet, int step) {
        return pointOf(step, sheet.page().width(), sheet.page().height());
    }

    public Point pointOf(int step, double width, double height) {
        return new Point(xOf(step, width), yOf(laneOf[step], height));
    }

    private void path(Sheet sheet, String key, int from, int to, Ink ink) {
        List<Point> points = new ArrayList<>();
        for (int i = from; i <= Math.min(to, horizon); i++) {
            if (laneOf[i] >= 0) {
                Point point = pointOf(sheet, i);
                if (!points.isEmpty()) {
                    points.add(new Point(point.x(), points.getLast().y()));
                }
                points.add(point);
            }
        }
        if (points.size() > 1) {
            sheet.add(key, Part.SCENERY, new Shape.Line(Shape.Line.Form.OPEN, points, ink));
        }
    }

    /// Each kind of step has a shape of its own, and is hollow until it has been reached.
    private void dot(Sheet sheet, int step, boolean reached) {
        Point at = pointOf(sheet, step);
        Mark.Kind kind = marks.get(step).kind();
        Colour colour = sheet.theme().of(role(kind));
        Ink ink = new Ink(reached ? colour : sheet.theme().of(Role.PANEL), colour, 1.3, false);
        String key = "step " + step;
        double x = at.x();
        double y = at.y();
        switch (kind) {
            case DELIVERY ->
                sheet.line(key, Part.SCENERY, Shape.Line.Form.CLOSED, ink, x, y - 7, x + 7, y, x, y + 7, x - 7, y);
            case TROUBLE ->
                sheet.line(key, Part.SCENERY, Shape.Line.Form.CLOSED, ink, x, y - 7, x + 7, y + 5, x - 7, y + 5);
            case END -> sheet.box(key, Part.SCENERY, new Area(x - 5.5, y - 5.5, 11, 11), 1, ink, null);
            case WORDS -> sheet.box(key, Part.SCENERY, new Area(x - 3, y - 3, 6, 6), 3, ink, null);
            case ORDINARY, QUESTION -> sheet.box(key, Part.SCENERY, new Area(x - 4.5, y - 4.5, 9, 9), 4.5, ink, null);
        }
    }

    private static Role role(Mark.Kind kind) {
        return switch (kind) {
            case ORDINARY -> Role.CALL;
            case WORDS -> Role.MUTED;
            case QUESTION -> Role.HANDLER;
            case DELIVERY -> Role.KERNEL;
            case TROUBLE, END -> Role.DANGER;
        };
    }

    /// Too many steps to show singly: each sliver of a lane shows the gravest step that falls in it.
    private void density(Sheet sheet) {
        double spacing = spacing(sheet.page().width());
        int[][] gravest = new int[lanes.size()][(int) ((horizon - first) * spacing / BUCKET) + 2];
        for (int i = 0; i <= horizon; i++) {
            if (laneOf[i] >= 0) {
                int bucket = (int) ((i - first) * spacing / BUCKET);
                gravest[laneOf[i]][bucket] = Math.max(gravest[laneOf[i]][bucket], gravityOf[i]);
            }
        }
        for (int lane = 0; lane < gravest.length; lane++) {
            for (int start = 0, end = 1; end < gravest[lane].length; end++) {
                if (gravest[lane][end] != gravest[lane][start]) {
                    run(sheet, lane, start, end, gravest[lane][start]);
                    start = end;
                }
            }
        }
    }

    private void run(Sheet sheet, int lane, int start, int end, int gravity) {
        if (gravity > 0) {
            Area area = new Area(
                    LEFT + start * BUCKET,
                    yOf(lane, sheet.page().height()) - 1.5 - gravity,
                    (end - start) * BUCKET - 0.5,
                    3 + 2.0 * gravity);
            sheet.box(
                    "run " + lane + "/" + start,
                    Part.SCENERY,
                    area,
                    0,
                    sheet.solid(role(Mark.Kind.values()[gravity - 1])),
                    null);
        }
    }

    private void label(Sheet sheet, int step, Role role) {
        Mark mark = marks.get(step);
        String text = mark.kind() == Mark.Kind.QUESTION ? "?" : mark.label();
        if (!text.isEmpty()) {
            sheet.place(
                    "label " + step,
                    Part.SCENERY,
                    null,
                    sheet.text(
                                    xOf(step, sheet.page().width()),
                                    sheet.page().height() - LABELS / 2 - 1,
                                    text,
                                    Typeface.MONO,
                                    12.5,
                                    role)
                            .centred());
        }
    }
}
