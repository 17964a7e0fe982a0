package altstack.cli;

import altstack.analysis.Report;
import altstack.recording.Header;
import altstack.recording.Numbers;
import altstack.recording.StackT;
import altstack.replay.Replay;
import java.util.List;
import java.util.function.Function;

/// The report, for people.
final class ReportText {
    private static final int MAX_ROWS = 12;

    private ReportText() {}

    static void print(Terminal terminal, Replay replay, Report report) {
        Header header = replay.recording().header();
        terminal.print((header.title().isEmpty() ? "" : header.title() + " · ")
                + header.machine().system() + ", " + header.machine().cpu());
        terminal.print("Outcome: " + report.outcome() + ".");
        section(terminal, "sigaltstack calls", report.calls(), call -> row(call.step(), call.thread(), describe(call)));
        section(
                terminal,
                "Deliveries",
                report.deliveries(),
                delivery -> row(
                        delivery.step(),
                        delivery.thread(),
                        "%s to %s() on the %s stack, depth %s: frame %s, peak %s"
                                .formatted(
                                        delivery.signal(),
                                        delivery.handler(),
                                        delivery.stack(),
                                        delivery.depth(),
                                        Numbers.grouped(delivery.frameBytes()),
                                        Numbers.bytes(delivery.peakBytes()))));
        if (!report.failures().isEmpty()) {
            section(
                    terminal,
                    "Failed expectations",
                    report.failures(),
                    failure -> "  line " + failure.line() + ": expected " + failure.expected() + ", but found "
                            + failure.found());
        }
    }

    private static <T> void section(Terminal terminal, String title, List<T> items, Function<T, String> row) {
        terminal.print("");
        terminal.print(title + ": " + (items.isEmpty() ? "none" : Numbers.grouped(items.size())));
        items.stream().limit(MAX_ROWS).map(row).forEach(terminal::print);
        if (items.size() > MAX_ROWS) {
            terminal.print("  … and " + Numbers.grouped(items.size() - MAX_ROWS) + " more, which --json lists");
        }
    }

    private static String row(int step, int thread, String text) {
        return "  step %-4s thread %s  %s".formatted(step, thread, text);
    }

    private static String describe(Report.Call call) {
        String what = call.requested() == null ? "query" : describe(call.requested());
        if (call.errno() != null) {
            return what + " → " + call.errno();
        }
        return what + " → " + (call.requested() == null && call.old() != null ? describe(call.old()) : "ok");
    }

    private static String describe(StackT stack) {
        return stack.equals(StackT.DISABLED)
                ? "SS_DISABLE"
                : Numbers.bytes(stack.size()) + " at " + Numbers.hex(stack.sp()) + ", flags " + stack.flags();
    }
}
