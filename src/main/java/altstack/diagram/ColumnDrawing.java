package altstack.diagram;

import altstack.diagram.Piece.Hint;
import altstack.diagram.Piece.Part;
import altstack.recording.Numbers;
import altstack.recording.Range;
import altstack.replay.Glossary;
import altstack.replay.Slot;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;

/// Draws one column, and afterwards knows the height of any address in it.
final class ColumnDrawing {
    static final double GUARD = 32;
    static final double NEIGHBOUR = 104;
    private static final double MARGIN = 4;
    private static final double FREE_LABEL = 30;

    private final Sheet sheet;
    private final Column column;
    private final Area body;
    private final List<Bands.Placed> placed = new ArrayList<>();
    private double floor;

    ColumnDrawing(Sheet sheet, Column column, Area body) {
        this.sheet = sheet;
        this.column = column;
        this.body = body;
    }

    Column column() {
        return column;
    }

    Area body() {
        return body;
    }

    /// @param struck this step ran into the guard
    void draw(int step, List<Band> bands, boolean struck) {
        Role role = column.isFreed()
                ? Role.DANGER
                : column.isDormant() || !column.place().alternate() ? Role.BORDER : Role.KERNEL;
        Ink outline = sheet.outline(role, 1.5);
        sheet.box(
                column.key(),
                Part.OUTLINE,
                body,
                7,
                column.isDormant() || column.isFreed() ? outline.asDashed() : outline,
                new Hint(column.id(), Glossary.meaning(column.place().alternate() ? "alternate stack" : "main stack")));

        long free = column.lowestLive() - column.base();
        List<Band> inside = Bands.within(bands, Range.between(column.base(), column.top()));
        boolean full = !inside.isEmpty()
                && inside.getLast().range().base() - column.base()
                        < Math.min(Bands.NEARLY_FULL, column.place().range().size() / 16);
        double room = body.height() - 2 * MARGIN;
        placed.addAll(Bands.stack(inside, body.y() + MARGIN, full ? room : room - FREE_LABEL, full));
        double used = placed.isEmpty() ? body.y() : placed.getLast().bottom();
        floor = body.bottom() + MARGIN;
        if (column.neighbourBytes() > 0) {
            neighbour(bands, struck);
        } else if (column.guardBytes() > 0) {
            guard(new Area(body.x(), floor, body.width(), GUARD - MARGIN), struck);
        }
        BandDrawing drawing = new BandDrawing(sheet, column, step);
        placed.forEach(each -> drawing.draw(
                each.band(), new Area(body.x() + MARGIN, each.y() + 1, body.width() - 2 * MARGIN, each.height() - 2)));
        freeSpace(used, free);
        sheet.reserve(new Area(body.x(), body.y(), body.width(), floor - body.y()));
    }

    private void freeSpace(double from, long bytes) {
        double height = body.bottom() - from;
        if (height < FREE_LABEL || column.isUnwatched() || column.isForeign()) {
            return;
        }
        boolean broken = height > 3 * FREE_LABEL && !column.isFreed();
        double y = body.bottom() - Math.min(height / 2, 110);
        String text = column.isFreed() ? "given back" : Numbers.bytes(Math.max(0, bytes)) + " free";
        sheet.add(
                column.key() + "/free",
                Part.SCENERY,
                sheet.fitted(
                                body.centreX(),
                                broken ? y - 14 : y,
                                body.width() - 16,
                                Typeface.REGULAR,
                                15,
                                Role.MUTED,
                                text,
                                text.replace("bytes", "B"))
                        .centred());
        if (broken) {
            int teeth = 16;
            double[] zigzag = new double[2 * (teeth + 1)];
            for (int i = 0; i <= teeth; i++) {
                zigzag[2 * i] = body.x() + body.width() * i / teeth;
                zigzag[2 * i + 1] = y + (i % 2 == 0 ? 16 : 9);
            }
            sheet.line(
                    column.key() + "/break",
                    Part.SCENERY,
                    Shape.Line.Form.OPEN,
                    sheet.outline(Role.BORDER, 1.5),
                    zigzag);
        }
    }

    private void neighbour(List<Band> bands, boolean struck) {
        Area whole = new Area(body.x(), floor, body.width(), NEIGHBOUR - MARGIN);
        long damaged = column.region() == null ? 0 : column.region().damagedBytes();
        Role role = damaged > 0 ? Role.DANGER : Role.MUTED;
        // The guard lies far below, and is shown only once something has got that far.
        Area data = struck ? new Area(whole.x(), whole.y(), whole.width(), whole.height() - GUARD) : whole;
        sheet.box(
                column.key() + "/neighbour",
                Part.SCENERY,
                data,
                7,
                sheet.card(Role.MUTED, false),
                new Hint(column.id(), "Memory that belongs to some other part of the program. Nothing protects it."));
        String[] wordings = damaged == 0
                ? new String[] {"the neighbour's data", "other data"}
                : new String[] {
                    Numbers.grouped(damaged) + " B of other data overwritten",
                    Numbers.grouped(damaged) + " B overwritten"
                };
        sheet.add(
                column.key() + "/neighbour/name",
                Part.SCENERY,
                sheet.fitted(
                                data.centreX(),
                                damaged == 0 && column.lowestLive() >= column.base()
                                        ? data.centreY()
                                        : data.bottom() - 13,
                                data.width() - 12,
                                Typeface.REGULAR,
                                14.5,
                                role,
                                wordings)
                        .centred());
        Range below = Range.between(
                Math.max(0, column.base() - column.neighbourBytes() - column.guardBytes()), column.base());
        if (damaged > 0 || column.lowestLive() < column.base()) {
            placed.addAll(Bands.stack(Bands.within(bands, below), floor + 2, data.height() - 27, struck));
        }
        floor = data.bottom() + MARGIN;
        if (struck) {
            guard(new Area(body.x(), floor, body.width(), GUARD - MARGIN), true);
        }
    }

    private void guard(Area area, boolean struck) {
        String key = column.key() + "/guard";
        Ink ink = sheet.card(Role.DANGER, struck);
        sheet.add(key, Part.GUARD, new Shape.Box(area, 5, ink, true), Sheet.explaining("guard page"));
        Shape.Text label = sheet.fitted(
                        area.centreX(),
                        area.centreY(),
                        area.width() - 30,
                        struck ? Typeface.BOLD : Typeface.REGULAR,
                        14.5,
                        struck ? Role.TEXT : Role.DANGER,
                        column.hasSkippedGuard() ? "guard page skipped" : struck ? "guard page hit" : "guard page")
                .centred();
        sheet.box(key + "/plate", Part.GUARD, label.bounds().inset(-10, -2), 4, Ink.filled(ink.fill()), null);
        sheet.add(key + "/name", Part.GUARD, label);
        floor = area.bottom();
    }

    double heightOf(long address) {
        double y = body.y();
        for (Bands.Placed each : placed) {
            Range range = each.band().range();
            if (address >= range.base()) {
                return each.y() + each.height() * Math.clamp((range.top() - address) / (double) range.size(), 0, 1);
            }
            y = each.bottom();
        }
        return address <= column.base() ? Math.max(y, body.bottom() + MARGIN + 6) : y;
    }

    /// Where a kernel frame keeps its saved registers, if it is drawn on its own.
    OptionalDouble heightOf(Slot slot) {
        return placed.stream()
                .filter(each -> each.band().slot() != null
                        && each.band().slot().step() == slot.step()
                        && each.band().isKernelFrame()
                        && each.band().kind() == Band.Kind.FRAME)
                .mapToDouble(each -> each.bottom() - Math.min(each.height() / 2, 20))
                .findFirst();
    }

    /// The two ends' addresses, on the first side that has room: true for the left.
    void addresses(List<Boolean> sides) {
        address("top", column.top(), body.y() + 7, 17, column.place().alternate() ? "top" : "", sides);
        address(
                "base",
                column.base(),
                body.bottom() - 8,
                -17,
                column.place().alternate() && !column.isDormant() ? "ss_sp" : "",
                sides);
    }

    private void address(String end, long address, double y, double towardsName, String name, List<Boolean> sides) {
        String key = column.key() + "/" + end;
        Hint hint = new Hint(column.id(), Numbers.hex(address));
        for (boolean left : sides) {
            Shape.Text text = beside(left, y, Numbers.shortHex(address), Typeface.MONO);
            if (sheet.place(key, Part.SCENERY, hint, text, text.moved(0, -towardsName * 1.4))) {
                if (!name.isEmpty()) {
                    sheet.place(
                            key + "/name",
                            Part.SCENERY,
                            name.equals("ss_sp") ? Sheet.explaining(name) : hint,
                            beside(left, y + towardsName, name, Typeface.REGULAR));
                }
                return;
            }
        }
    }

    private Shape.Text beside(boolean left, double y, String words, Typeface face) {
        Shape.Text text = sheet.text(left ? body.x() - 8 : body.right() + 8, y, words, face, 13.5, Role.MUTED);
        return left ? text.rightAligned() : text;
    }
}
