package altstack.diagram;

import static java.util.Objects.requireNonNull;

import altstack.diagram.Piece.Hint;
import altstack.diagram.Piece.Part;
import altstack.recording.KernelFrame;
import altstack.recording.Numbers;
import altstack.replay.Slot;

/// Draws the bands of one column.
final class BandDrawing {
    private static final double PAD = 11;

    private final Sheet sheet;
    private final Column column;
    private final int step;

    BandDrawing(Sheet sheet, Column column, int step) {
        this.sheet = sheet;
        this.column = column;
        this.step = step;
    }

    void draw(Band band, Area area) {
        String key = column.key() + "/" + (column.top() - band.range().top());
        String size = Numbers.grouped(band.range().size()) + " B";
        switch (band.kind()) {
            case FRAME, GHOST -> frame(key, band, requireNonNull(band.slot()), area);
            case RED_ZONE -> {
                sheet.box(
                        key + "/red",
                        Part.ARROW,
                        area,
                        4,
                        sheet.outline(Role.MUTED, 1).asDashed(),
                        Sheet.explaining("red zone"));
                row(key + "/red", Part.ARROW, area, Typeface.REGULAR, Role.MUTED, Role.MUTED, size, "red zone");
            }
            case GAP -> {
                if (area.height() >= Band.LOW - 4) {
                    row(key + "/gap", Part.SCENERY, area, Typeface.REGULAR, Role.MUTED, Role.MUTED, size, "unused");
                }
            }
            case FOLD -> {
                sheet.box(
                        key + "/fold",
                        Part.CALL_FRAME,
                        area,
                        4,
                        sheet.card(Role.MUTED, false),
                        new Hint("", "Older frames, drawn as one to leave room for the newest."));
                row(
                        key + "/fold",
                        Part.CALL_FRAME,
                        area,
                        Typeface.REGULAR,
                        Role.TEXT,
                        Role.TEXT,
                        size,
                        band.count() + " more frames",
                        band.count() + " more");
            }
            case DAMAGE -> damage(key + "/damage", area);
            case WANTED -> wanted(key, area);
        }
    }

    /// Solid, because hatching is what a guard page looks like.
    private void damage(String key, Area area) {
        sheet.box(
                key,
                Part.CALL_FRAME,
                area,
                4,
                sheet.solid(Role.DANGER),
                new Hint(column.id(), "These bytes belonged to someone else, and a frame has written over them."));
        if (area.height() >= Band.LOW - 4) {
            row(key, Part.CALL_FRAME, area, Typeface.BOLD, Role.BACKGROUND, Role.BACKGROUND, "", "✗ damaged");
        }
    }

    private void wanted(String key, Area area) {
        sheet.box(
                key + "/wanted",
                Part.KERNEL_FRAME,
                area,
                4,
                sheet.card(Role.DANGER, true).asDashed(),
                new Hint(
                        "",
                        "Where the kernel's frame would have gone."
                                + " It is inferred, because a failed delivery leaves no frame."));
        row(
                key + "/wanted",
                Part.KERNEL_FRAME,
                area,
                Typeface.BOLD,
                Role.TEXT,
                Role.TEXT,
                "",
                "Kernel frame: no room",
                "no room");
    }

    private void frame(String place, Band band, Slot slot, Area area) {
        String key = place + "/" + slot.frame().function();
        boolean ghost = band.kind() == Band.Kind.GHOST;
        boolean trespasses = band.range().base() < column.base();
        boolean clobbers = !ghost
                && column.slots().stream()
                        .anyMatch(other -> other.overwritten()
                                && other.step() < slot.step()
                                && other.range().overlaps(band.range()));
        Part part = slot.kind() == Slot.Kind.KERNEL
                ? Part.KERNEL_FRAME
                : slot.kind() == Slot.Kind.HANDLER ? Part.HANDLER_FRAME : Part.CALL_FRAME;
        Ink ink = sheet.card(
                trespasses ? Role.DANGER : role(slot),
                slot.step() == step && slot.kind() != Slot.Kind.BASE && slot.kind() != Slot.Kind.SEEN);
        sheet.box(
                key,
                part,
                area,
                4,
                ghost ? sheet.outline(Role.BORDER, 1.2).asDashed() : ink,
                new Hint(slot.id(), help(slot, ghost)));
        if (clobbers || trespasses || (slot.overwritten() && !ghost)) {
            sheet.add(
                    key + "/harm",
                    part,
                    new Shape.Box(
                            new Area(area.x(), area.y(), PAD - 2, area.height()),
                            3,
                            sheet.card(Role.DANGER, true),
                            true));
        }
        if (area.height() >= Band.LOW - 4) {
            words(key, part, band, slot, area);
        }
    }

    private void words(String key, Part part, Band band, Slot slot, Area area) {
        boolean ghost = band.kind() == Band.Kind.GHOST;
        boolean trespasses = band.range().base() < column.base();
        Role colour = ghost ? Role.MUTED : Role.TEXT;
        if (!band.isHead()) {
            row(
                    key,
                    part,
                    area,
                    Typeface.REGULAR,
                    colour,
                    colour,
                    Numbers.grouped(band.range().size()) + " B",
                    trespasses ? "past the end" : "rest of " + slot.frame().function(),
                    trespasses ? "overrun" : "rest");
            return;
        }
        boolean detailed = slot.delivery() != null && area.height() >= band.height(true) - 4;
        Area head = detailed || area.height() > 3 * Band.LOW + 20
                ? new Area(area.x(), area.y() + 2, area.width(), 30)
                : area;
        String size =
                ghost ? "gone" : detailed ? "" : Numbers.grouped(slot.range().size()) + " B";
        if (slot.frame().count() > 1
                && !head.equals(area)
                && Typeface.BOLD.width(slot.title(), 15) > head.width() - 2 * PAD) {
            row(key, part, head, Typeface.BOLD, colour, colour, "", slot.frame().callName());
            head = new Area(head.x(), head.y() + 24, head.width(), head.height());
            row(
                    key + "/count",
                    part,
                    head,
                    Typeface.BOLD,
                    colour,
                    colour,
                    "",
                    "× " + Numbers.grouped(slot.frame().count()));
        } else {
            row(key, part, head, Typeface.BOLD, colour, colour, size, slot.title(), shortTitle(slot));
        }
        if (detailed && !ghost) {
            parts(key, requireNonNull(slot.delivery()).frame(), head);
        } else if (slot.frame().count() > 1 && !ghost) {
            repeats(key, head.bottom(), area, role(slot));
        }
    }

    private void parts(String key, KernelFrame frame, Area head) {
        double y = head.bottom() + 1;
        for (KernelFrame.Part part : frame.parts().reversed().stream().limit(3).toList()) {
            Area line = new Area(head.x() + PAD, y, head.width() - 2 * PAD, Band.LINE);
            Shape.Text size = sheet.text(
                            line.right(),
                            line.centreY(),
                            Numbers.grouped(part.size()) + " B",
                            Typeface.MONO,
                            14,
                            Role.TEXT)
                    .rightAligned();
            sheet.add(key + "/" + part.name() + "/size", Part.KERNEL_FRAME, size);
            sheet.add(
                    key + "/" + part.name(),
                    Part.KERNEL_FRAME,
                    sheet.fitted(
                            line.x(),
                            line.centreY(),
                            size.at().x() - line.x() - 6,
                            Typeface.MONO,
                            14,
                            Role.TEXT,
                            part.name(),
                            part.name().replace(" state", ""),
                            part.name().replace("/AVX state", "")));
            y += Band.LINE;
        }
    }

    /// Rungs that close up towards the bottom, for the many frames of a recursion.
    private void repeats(String key, double from, Area area, Role role) {
        int rung = 0;
        for (double y = from + 4, gap = 26; y < area.bottom() - 4; y += gap, gap = Math.max(7, gap * 0.9)) {
            sheet.line(
                    key + "/rung" + rung++,
                    Part.CALL_FRAME,
                    Shape.Line.Form.OPEN,
                    sheet.outline(role, 0.6),
                    area.x() + PAD,
                    y,
                    area.right() - PAD,
                    y);
        }
    }

    /// A name on the left and a size on the right. The size gives way if the name would not fit.
    private void row(
            String key,
            Part part,
            Area area,
            Typeface face,
            Role nameRole,
            Role sizeRole,
            String size,
            String... names) {
        double type = area.height() < 28 ? 14 : 16;
        double left = area.x() + PAD;
        double right = area.right() - PAD;
        Shape.Text figure = sheet.text(right, area.centreY(), size, Typeface.MONO, 14, sizeRole)
                .rightAligned();
        if (!size.isEmpty()
                && face.width(names[names.length - 1], 13) < figure.at().x() - left - 8) {
            sheet.add(key + "/size", part, figure);
            right = figure.at().x() - 8;
        }
        sheet.add(key + "/name", part, sheet.fitted(left, area.centreY(), right - left, face, type, nameRole, names));
    }

    private static String shortTitle(Slot slot) {
        return slot.kind() == Slot.Kind.KERNEL ? slot.frame().function() + " frame" : slot.title();
    }

    private static Role role(Slot slot) {
        return switch (slot.kind()) {
            case BASE -> Role.MUTED;
            case CALL, PASSING, SEEN -> Role.CALL;
            case KERNEL -> Role.KERNEL;
            case HANDLER -> Role.HANDLER;
        };
    }

    private static String help(Slot slot, boolean ghost) {
        String what = switch (slot.kind()) {
            case BASE -> "What the runtime put on the stack before the program's own code began.";
            case CALL, PASSING, SEEN -> "A function's own frame: its return address, saved registers and locals.";
            case KERNEL -> "Pushed by the kernel. It holds all that is needed to resume the interrupted code.";
            case HANDLER -> "The handler's own frame.";
        };
        return slot.title() + ", " + Numbers.bytes(slot.range().size()) + ". "
                + (ghost ? "It has gone, and its memory is free to be used again." : what);
    }
}
