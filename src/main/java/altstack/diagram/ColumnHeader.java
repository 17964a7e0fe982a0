package altstack.diagram;

import altstack.diagram.Piece.Part;
import altstack.recording.Numbers;
import altstack.recording.ThreadInfo;
import altstack.replay.Glossary;

/// A column's title, what it is doing, and a gauge that is true to scale.
final class ColumnHeader {
    static final double HEIGHT = 86;

    private ColumnHeader() {}

    /// @param room how far the text may run on into the gutter
    static void draw(Sheet sheet, Column column, Area body, double room, boolean manyThreads) {
        String key = column.key();
        Role role = column.isDormant() ? Role.MUTED : Role.TEXT;
        Piece.Hint hint = new Piece.Hint(
                column.id(), Glossary.meaning(column.place().alternate() ? "alternate stack" : "main stack"));
        sheet.add(
                key + "/title",
                Part.SCENERY,
                sheet.fitted(body.x(), body.y() - 62, room, Typeface.BOLD, 20, role, titles(column, manyThreads)),
                hint);
        sheet.add(
                key + "/status",
                Part.SCENERY,
                sheet.fitted(
                        body.x(),
                        body.y() - 39,
                        room,
                        Typeface.REGULAR,
                        14.5,
                        column.isFreed() && column.thread() != null ? Role.DANGER : Role.MUTED,
                        statuses(column)));
        if (!column.isForeign() && !column.isUnwatched()) {
            gauge(sheet, column, new Area(body.x(), body.y() - 21, body.width(), 8));
        }
    }

    static String[] titles(Column column, boolean manyThreads) {
        String name = column.place().name();
        if (column.place().alternate()) {
            return column.isDormant()
                    ? new String[] {"Region " + name, name}
                    : new String[] {"Alternate stack " + name, "Alternate " + name, name};
        }
        String guest = column.thread() == null ? null : column.thread().info().carries();
        if (name.startsWith("carrier ")) {
            String carrier = "C" + name.substring(1);
            return guest == null
                    ? new String[] {carrier}
                    : new String[] {carrier + ", running " + guest, carrier + " (" + guest + ")", carrier};
        }
        if (name.startsWith(ThreadInfo.CHILD)) {
            return new String[] {"Main stack of " + name, "C" + name.substring(1)};
        }
        return manyThreads ? new String[] {"Thread " + name, name} : new String[] {"Main stack"};
    }

    static String[] statuses(Column column) {
        long size = column.place().range().size();
        String used = Numbers.grouped(column.top() - column.lowestLive());
        if (column.isFreed()) {
            return new String[] {column.thread() != null ? "freed, yet still registered" : "freed"};
        }
        if (column.isDormant()) {
            return new String[] {Numbers.size(size) + ", not registered", "not registered"};
        }
        if (column.lowestLive() < column.base()) {
            String over = Numbers.grouped(column.base() - column.lowestLive());
            return new String[] {
                "all " + Numbers.grouped(size) + " bytes in use, and " + over + " more", "full, and " + over + " B over"
            };
        }
        if (column.isForeign()) {
            return new String[] {"a stack of the program's own making", "size unknown"};
        }
        if (column.isUnwatched()) {
            return new String[] {"back with the JVM", "with the JVM"};
        }
        if (column.thread() == null) {
            return new String[] {used + " bytes in use, not registered", "in use, not registered"};
        }
        long registered = column.thread().state().stack().size();
        if (column.place().alternate() && registered != size && column.slots().isEmpty()) {
            return new String[] {
                Numbers.grouped(registered) + " of " + Numbers.bytes(size) + " registered",
                Numbers.grouped(registered) + " B registered"
            };
        }
        return new String[] {
            used + " of " + Numbers.bytes(size) + " in use",
            used + " of " + Numbers.grouped(size) + " B",
            used + " B in use"
        };
    }

    private static void gauge(Sheet sheet, Column column, Area whole) {
        String key = column.key() + "/gauge";
        double size = Math.max(1, column.place().range().size());
        long peak = column.region() == null ? 0 : column.region().peakBytes();
        Area bar = whole;
        if (peak > 0) {
            Shape.Text label = sheet.text(
                            whole.right(),
                            whole.centreY(),
                            "peak " + Numbers.grouped(peak),
                            Typeface.MONO,
                            13,
                            peak > size ? Role.DANGER : Role.MUTED)
                    .rightAligned();
            sheet.add(key + "/peak", Part.SCENERY, label, Sheet.explaining("high-water mark"));
            bar = new Area(whole.x(), whole.y(), Math.max(0, label.at().x() - whole.x() - 10), whole.height());
        }
        Role role = column.lowestLive() < column.base() + Bands.NEARLY_FULL
                        && !column.slots().isEmpty()
                ? Role.DANGER
                : column.place().alternate() ? Role.KERNEL : Role.CALL;
        double filled = Math.min(1, (column.top() - column.lowestLive()) / size) * bar.width();
        sheet.box(
                key,
                Part.SCENERY,
                bar,
                3,
                new Ink(sheet.theme().of(Role.PANEL), sheet.theme().of(Role.BORDER), 1, false),
                new Piece.Hint(
                        column.id(), "How full the stack is, true to scale. The frames below are not drawn to scale."));
        sheet.box(
                key + "/fill",
                Part.SCENERY,
                new Area(bar.x(), bar.y(), filled, bar.height()),
                Math.min(3, filled / 2),
                sheet.solid(role),
                null);
        if (peak > 0) {
            double x = bar.x() + Math.min(1, peak / size) * bar.width();
            sheet.line(
                    key + "/mark",
                    Part.SCENERY,
                    Shape.Line.Form.OPEN,
                    sheet.outline(Role.TEXT, 2),
                    x,
                    bar.y() - 3,
                    x,
                    bar.bottom() + 3);
        }
    }
}
