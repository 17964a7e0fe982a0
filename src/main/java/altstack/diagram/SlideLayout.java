package altstack.diagram;

import altstack.diagram.Piece.Part;
import altstack.recording.Numbers;
import altstack.recording.StackFlags;
import altstack.recording.ThreadState;
import altstack.replay.SignalStatus;
import altstack.replay.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/// A slide: the stage, the flags, the current line and the caption, in type for a back row.
public final class SlideLayout {
    /// A slide has at least this many units each way. On a given screen that makes everything a quarter
    /// larger than in the window.
    public static final double WIDTH = 1280;

    public static final double HEIGHT = 720;

    /// The start of the target of a choice, which its index follows.
    public static final String CHOICE = "choice ";

    private static final double MARGIN = 28;
    private static final double HEADER = 46;
    private static final double FLAGS = 262;
    private static final double WORDS = 148;
    private static final int MAX_SIGNALS = 4;

    private final Slide slide;
    private final Sheet sheet;
    private final Area page;

    private SlideLayout(Slide slide, Sheet sheet) {
        this.slide = slide;
        this.sheet = sheet;
        page = sheet.page();
    }

    /// Pixels for each unit, on a screen of that size.
    public static double scale(double width, double height) {
        return Math.min(width / WIDTH, height / HEIGHT);
    }

    public static Picture of(Slide slide, Theme theme, double width, double height) {
        return new SlideLayout(slide, new Sheet(width, height, theme)).draw();
    }

    public static Picture titleCard(String title, String subtitle, Theme theme, double width, double height) {
        Sheet sheet = new Sheet(width, height, theme);
        List<String> lines = Typeface.BOLD.wrap(title, 54, width - 8 * MARGIN).stream()
                .limit(4)
                .toList();
        double y = height / 2 - 34 * lines.size();
        sheet.box(
                "card/rule", Part.SCENERY, new Area(width / 2 - 40, y - 70, 80, 6), 3, sheet.solid(Role.KERNEL), null);
        for (String line : lines) {
            sheet.add(
                    "card/title",
                    Part.SCENERY,
                    sheet.text(width / 2, y, line, Typeface.BOLD, 54, Role.TEXT).centred());
            y += 68;
        }
        sheet.add(
                "card/subtitle",
                Part.SCENERY,
                sheet.fitted(width / 2, y + 10, width - 2 * MARGIN, Typeface.REGULAR, 22, Role.MUTED, subtitle)
                        .centred());
        return sheet.finish(Role.BACKGROUND);
    }

    private Picture draw() {
        double stageWidth = page.width() - FLAGS - 1.5 * MARGIN;
        sheet.paste(
                StageLayout.of(
                        slide.step(), slide.notices(), sheet.theme(), stageWidth, page.height() - HEADER - WORDS),
                0,
                HEADER);
        header();
        flags(stageWidth + MARGIN / 2, HEADER + 24);
        Area words = new Area(0, page.bottom() - WORDS, page.width(), WORDS);
        sheet.box("words", Part.SCENERY, words, 0, sheet.solid(Role.PANEL), null);
        words(words.inset(MARGIN, 6));
        sheet.box(
                "progress",
                Part.SCENERY,
                new Area(0, page.bottom() - 4, page.width() * slide.progress(), 4),
                0,
                sheet.solid(Role.CALL),
                null);
        return sheet.finish(Role.BACKGROUND);
    }

    private void header() {
        sheet.box("header", Part.SCENERY, new Area(0, 0, page.width(), HEADER), 0, sheet.solid(Role.PANEL), null);
        double room = page.width() - 2 * MARGIN;
        if (!slide.line().isEmpty()) {
            Shape.Text line = sheet.fitted(
                            page.right() - MARGIN - 10,
                            HEADER / 2,
                            room * 0.58,
                            Typeface.MONO,
                            20,
                            Role.TEXT,
                            slide.line())
                    .rightAligned();
            sheet.box(
                    "line/plate", Part.SCENERY, line.bounds().inset(-12, -5), 6, sheet.card(Role.POINTER, false), null);
            sheet.add("line", Part.SCENERY, line);
        }
        sheet.add(
                "title",
                Part.SCENERY,
                sheet.fitted(MARGIN, HEADER / 2, room * 0.38, Typeface.BOLD, 19, Role.MUTED, slide.title()));
    }

    private void flags(double x, double top) {
        Step step = slide.step();
        ThreadState state = step.thread().state();
        boolean inferred = state.inferred() || step.isTraced();
        sheet.add(
                "flags",
                Part.SCENERY,
                sheet.fitted(
                        x,
                        top,
                        FLAGS,
                        Typeface.BOLD,
                        15,
                        Role.MUTED,
                        inferred ? "The stack_t (inferred)" : "sigaltstack() reports"));
        field(
                "ss_sp",
                state.stack().sp() == 0 ? "NULL" : Numbers.hex(state.stack().sp()),
                x,
                top + 32,
                Role.TEXT);
        field("ss_size", Numbers.grouped(state.stack().size()), x, top + 60, Role.TEXT);
        double y = top + 84;
        for (StackFlags flag : StackFlags.ALL) {
            boolean set = state.stack().flags().has(flag);
            Area pill = new Area(x, y, FLAGS, 38);
            sheet.box(
                    "flag " + flag,
                    Part.SCENERY,
                    pill,
                    19,
                    set ? sheet.card(Role.HANDLER, true) : sheet.outline(Role.BORDER, 1.2),
                    Sheet.explaining(flag.toString()));
            sheet.add(
                    "flag " + flag + "/name",
                    Part.SCENERY,
                    sheet.text(
                            x + 18, pill.centreY(), flag.toString(), Typeface.MONO, 18, set ? Role.TEXT : Role.MUTED));
            sheet.add(
                    "flag " + flag + "/state",
                    Part.SCENERY,
                    sheet.text(
                                    pill.right() - 18,
                                    pill.centreY(),
                                    set ? "set" : "clear",
                                    set ? Typeface.BOLD : Typeface.REGULAR,
                                    16,
                                    set ? Role.TEXT : Role.MUTED)
                            .rightAligned());
            y += 46;
        }
        for (SignalStatus signal : SignalStatus.mostRelevant(step).stream()
                .limit(MAX_SIGNALS)
                .sorted()
                .toList()) {
            y += 56;
            field(
                    signal.signal().name(),
                    signal.how(),
                    x,
                    y - 32,
                    signal.action().wantsAlternateStack() ? Role.KERNEL : Role.MUTED);
            sheet.add(
                    "signal " + signal.signal() + "/status",
                    Part.SCENERY,
                    sheet.text(x + FLAGS, y - 10, signal.status(), Typeface.REGULAR, 15, Role.MUTED)
                            .rightAligned());
        }
    }

    private void field(String name, String value, double x, double y, Role role) {
        Shape.Text label = sheet.text(x, y, name, Typeface.MONO, 17, Role.TEXT);
        sheet.add("field " + name, Part.SCENERY, label);
        sheet.add(
                "field " + name + "/value",
                Part.SCENERY,
                sheet.fitted(x + FLAGS, y, FLAGS - label.bounds().width() - 10, Typeface.MONO, 17, role, value)
                        .rightAligned());
    }

    /// The type shrinks until the words fit, and only the very longest are cut.
    private void words(Area area) {
        double extra = !slide.choices().isEmpty() ? 54 : slide.answer().isEmpty() ? 0 : 34;
        List<Shape.Text> lines = lines(area.width(), 1);
        for (double factor = 0.9; factor > 0.55 && heightOf(lines) + extra > area.height(); factor -= 0.1) {
            lines = lines(area.width(), factor);
        }
        while (heightOf(lines) + extra > area.height()) {
            lines.removeLast();
            Shape.Text last = lines.removeLast();
            lines.add(new Shape.Text(
                    last.at(),
                    last.face().shorten(last.text() + " …", last.size(), area.width()),
                    last.face(),
                    last.size(),
                    last.colour()));
        }
        double y = area.centreY() - (heightOf(lines) + extra) / 2;
        for (Shape.Text line : lines) {
            sheet.add(
                    "caption " + line.text(), Part.WORDS, line.centred().moved(area.centreX(), y + line.size() * 0.65));
            y += line.size() * 1.3;
        }
        if (!slide.choices().isEmpty()) {
            choices(new Area(area.x(), y + 12, area.width(), 40));
        } else if (!slide.answer().isEmpty()) {
            Shape.Text answer = sheet.fitted(
                            area.centreX(), y + 19, area.width() - 40, Typeface.BOLD, 17, Role.TEXT, slide.answer())
                    .centred();
            sheet.box(
                    "answer/plate",
                    Part.BADGE,
                    answer.bounds().inset(-14, -4),
                    14,
                    sheet.card(Role.HANDLER, false),
                    null);
            sheet.add("answer", Part.BADGE, answer);
        }
    }

    private List<Shape.Text> lines(double width, double factor) {
        List<Shape.Text> lines = new ArrayList<>();
        double headline = Math.round(29 * factor);
        double detail = Math.round(21 * factor);
        Typeface.BOLD
                .wrap(slide.caption().headline(), headline, width)
                .forEach(line -> lines.add(sheet.text(0, 0, line, Typeface.BOLD, headline, Role.TEXT)));
        Typeface.REGULAR
                .wrap(slide.caption().detail(), detail, width)
                .forEach(line -> lines.add(sheet.text(0, 0, line, Typeface.REGULAR, detail, Role.MUTED)));
        return lines;
    }

    private static double heightOf(List<Shape.Text> lines) {
        return lines.stream().mapToDouble(line -> line.size() * 1.3).sum();
    }

    private void choices(Area row) {
        List<String> labels = IntStream.range(0, Math.min(9, slide.choices().size()))
                .mapToObj(i -> (i + 1) + "   " + slide.choices().get(i))
                .toList();
        double padding = 48.0 * labels.size();
        double wanted = labels.stream()
                .mapToDouble(label -> Typeface.REGULAR.width(label, 20))
                .sum();
        double squeeze = Math.min(1, (row.width() - padding) / wanted);
        double x = row.centreX() - (wanted * squeeze + padding) / 2;
        for (int i = 0; i < labels.size(); i++) {
            double width = Typeface.REGULAR.width(labels.get(i), 20) * squeeze;
            sheet.box(
                    CHOICE + labels.get(i),
                    Part.BADGE,
                    new Area(x + 6, row.y(), width + 36, row.height()),
                    8,
                    sheet.card(Role.CALL, false),
                    new Piece.Hint(CHOICE + i, slide.choices().get(i)));
            sheet.add(
                    CHOICE + labels.get(i) + "/name",
                    Part.BADGE,
                    sheet.fitted(x + 24, row.centreY(), width + 1, Typeface.REGULAR, 20, Role.TEXT, labels.get(i)));
            x += width + 48;
        }
    }
}
