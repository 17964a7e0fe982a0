package altstack.cli;

import altstack.analysis.Finding;
import altstack.analysis.Report;
import altstack.recording.Header;
import altstack.recording.Numbers;
import altstack.recording.StackT;
import altstack.replay.Caption;
import altstack.replay.Mark;
import altstack.replay.Replay;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/// The report, for people.
final class ReportText {
    private static final int MAX_ROWS = 12;
    private static final int CAUSES = 3;
    private static final int LOOK_BACK = 200;

    private ReportText() {}

    static void print(Terminal terminal, Replay replay, Report report) {
        Header header = replay.recording().header();
        terminal.print((header.title().isEmpty() ? "" : header.title() + " · ")
                + header.machine().system() + ", " + header.machine().cpu());
        ending(terminal, replay, report);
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
                                        (delivery.peakExact() ? "" : "at least ")
                                                + Numbers.bytes(delivery.peakBytes()))));
        stacks(terminal, report);
        findings(terminal, report);
        if (!report.failures().isEmpty()) {
            section(
                    terminal,
                    "Failed expectations",
                    report.failures(),
                    failure -> "  line " + failure.line() + ": expected " + failure.expected() + ", but found "
                            + failure.found());
        }
    }

    /// The short form, which follows a traced program's own output.
    static void summarise(Terminal terminal, Replay replay, Report report) {
        terminal.print("");
        terminal.print("altstack: traced " + replay.recording().header().title() + ": "
                + Numbers.counted(report.calls().size(), "sigaltstack call") + ", "
                + Numbers.counted(report.deliveries().size(), "signal") + " handled, "
                + Numbers.grouped(report.deliveries().stream()
                        .filter(delivery -> delivery.stack().equals("alternate"))
                        .count())
                + " on an alternate stack.");
        ending(terminal, replay, report);
        if (!report.stacks().isEmpty()) {
            stacks(terminal, report);
        }
        findings(terminal, report);
    }

    /// A death is explained by the last thing that went wrong in that thread.
    private static void ending(Terminal terminal, Replay replay, Report report) {
        terminal.paragraph(
                "Outcome: ",
                (report.outcome().stopped() != null && report.cutShort() ? "cut short: " : "") + report.outcome()
                        + ".");
        if (report.cutShort() && report.outcome().stopped() == null) {
            terminal.paragraph("         ", "The trace was cut short while a child process was still running.");
        }
        if (report.outcome().signal() != null) {
            int last = replay.last();
            int thread = replay.entry(last).thread();
            IntStream.iterate(last, index -> index >= Math.max(0, last - LOOK_BACK), index -> index - 1)
                    .filter(index -> replay.marks().get(index).kind().compareTo(Mark.Kind.TROUBLE) >= 0
                            && replay.entry(index).thread() == thread)
                    .limit(CAUSES)
                    .sorted()
                    .forEach(index -> terminal.paragraph(
                            "  step %-4s".formatted(index),
                            Caption.of(replay.step(index)).toString()));
        }
    }

    private static void stacks(Terminal terminal, Report report) {
        section(
                terminal,
                "Alternate stacks",
                report.stacks(),
                stack -> "  %s: %s, %s. %s: %s."
                        .formatted(
                                stack.name(),
                                Numbers.bytes(stack.size()),
                                stack.peakBytes() == 0
                                        ? "never used"
                                        : "peak " + (stack.peakExact() ? "" : "at least ")
                                                + Numbers.grouped(stack.peakBytes()),
                                stack.peakBytes() == 0 ? "The least that is sensible" : "Recommended",
                                Numbers.size(stack.recommendedBytes())));
    }

    private static void findings(Terminal terminal, Report report) {
        terminal.print("");
        terminal.print("Findings: "
                + (report.findings().isEmpty() ? "none" : report.findings().size()));
        for (Finding finding : report.findings()) {
            terminal.print("  " + finding.severity() + ": " + finding.id() + ", at step " + finding.step());
            terminal.paragraph("    ", finding.message());
            terminal.paragraph("    Fix: ", finding.fix());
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
