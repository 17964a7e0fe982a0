package altstack.diagram;

import altstack.diagram.Piece.Part;
import altstack.recording.Event.ChildReported;
import altstack.recording.Numbers;
import altstack.recording.StackT;
import altstack.replay.ProcessView;

/// What stands in a column's place when there is no stack to show there.
final class Cards {
    private Cards() {}

    static void noAlternateStack(Sheet sheet, Area body) {
        sheet.box(
                "none",
                Part.OUTLINE,
                body,
                7,
                sheet.outline(Role.BORDER, 1.2).asDashed(),
                Sheet.explaining("alternate stack"));
        sheet.add(
                "none/name",
                Part.SCENERY,
                sheet.fitted(
                                body.centreX(),
                                body.centreY(),
                                body.width() - 16,
                                Typeface.REGULAR,
                                16,
                                Role.MUTED,
                                "No alternate stack")
                        .centred());
        sheet.reserve(body);
    }

    static void child(Sheet sheet, Area body, ProcessView process, ChildReported child) {
        String key = child.exec() ? "exec" : "fork";
        StackT stack = child.stack();
        sheet.add(
                key + "/title",
                Part.SCENERY,
                sheet.fitted(
                        body.x(),
                        body.y() - 62,
                        body.width() + 30,
                        Typeface.BOLD,
                        20,
                        Role.TEXT,
                        "Child after " + key));
        sheet.add(
                key + "/status",
                Part.SCENERY,
                sheet.fitted(
                        body.x(),
                        body.y() - 39,
                        body.width() + 30,
                        Typeface.REGULAR,
                        14.5,
                        Role.MUTED,
                        "process " + child.pid()));
        Area card = new Area(body.x(), body.y(), body.width(), 232);
        Ink ink = sheet.card(stack.enabled() ? Role.KERNEL : Role.MUTED, true);
        sheet.box(
                key,
                Part.KERNEL_FRAME,
                card,
                7,
                stack.enabled() ? ink : ink.asDashed(),
                new Piece.Hint("", "What sigaltstack(NULL, &old) told the child."));
        double x = card.x() + 14;
        double room = card.width() - 28;
        sheet.add(
                key + "/verdict",
                Part.KERNEL_FRAME,
                sheet.fitted(
                        x,
                        card.y() + 24,
                        room,
                        Typeface.BOLD,
                        16,
                        Role.TEXT,
                        stack.enabled() ? "Has its copy of " + process.nameOf(stack) : "No alternate stack"));
        String[][] fields = {
            {"ss_sp", stack.sp() == 0 ? "NULL" : Numbers.hex(stack.sp())},
            {"ss_size", Numbers.grouped(stack.size())},
            {"ss_flags", stack.flags().toString()}
        };
        double y = card.y() + 64;
        for (String[] field : fields) {
            sheet.add(
                    key + "/" + field[0],
                    Part.KERNEL_FRAME,
                    sheet.text(x, y, field[0], Typeface.REGULAR, 14, Role.TEXT));
            sheet.add(
                    key + "/" + field[0] + "/value",
                    Part.KERNEL_FRAME,
                    sheet.fitted(x, y + 22, room, Typeface.MONO, 16, Role.TEXT, field[1], field[1].replace("SS_", "")));
            y += 56;
        }
        sheet.reserve(card);
    }
}
