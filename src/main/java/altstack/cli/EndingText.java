package altstack.cli;

import altstack.analysis.Report;
import altstack.recording.Event;
import altstack.recording.Event.Arrived;
import altstack.recording.Event.Faulted;
import altstack.recording.Event.Overflowed;
import altstack.recording.Frame;
import altstack.recording.Numbers;
import altstack.recording.Signal;
import altstack.replay.Caption;
import altstack.replay.Mark;
import altstack.replay.Replay;
import altstack.replay.Slot;
import java.util.List;
import java.util.stream.IntStream;

/// The part of a report that says how the run ended, and what led to each crash.
final class EndingText {
    private static final int CAUSES = 3;
    private static final int CHILDREN = 3;
    private static final int CALLS = 8;
    private static final int LOOK_BACK = 200;
    private static final int ENDLESS = 20;

    private EndingText() {}

    static void print(Terminal terminal, Replay replay, Report report) {
        boolean stopped = report.outcome().stopped() != null;
        terminal.paragraph("Outcome: ", (stopped && report.cutShort() ? "cut short: " : "") + report.outcome() + ".");
        if (report.cutShort() && !stopped) {
            terminal.paragraph("         ", "The trace was cut short while a child process was still running.");
        }
        if (report.outcome().signal() != null) {
            explain(
                    terminal,
                    replay,
                    IntStream.iterate(replay.last(), index -> index - 1)
                            .filter(index -> replay.marks().get(index).kind() == Mark.Kind.END
                                    && replay.step(index).process().id()
                                            == replay.entry(0).thread())
                            .findFirst()
                            .orElseThrow());
        } else if (report.cutShort()) {
            explainEndlessFault(terminal, replay);
            if (replay.entry(replay.last()).calls() != null) {
                terminal.print("  It was then:");
                calls(terminal, replay, replay.last());
            }
        }
        List<Report.Child> crashed = report.children().stream()
                .filter(child -> child.outcome().signal() instanceof Signal signal && signal.isCrash())
                .toList();
        for (Report.Child child : crashed.subList(0, Math.min(CHILDREN, crashed.size()))) {
            terminal.print("Child process " + child.process() + ": " + child.outcome() + ".");
            explain(terminal, replay, child.step());
        }
        if (crashed.size() > CHILDREN) {
            terminal.print("… and " + Numbers.grouped(crashed.size() - CHILDREN) + " more, which --json lists");
        }
        if (report.gap() != null) {
            terminal.paragraph("Incomplete: ", report.gap());
        }
    }

    /// A death is explained by the last things that went wrong in its thread.
    private static void explain(Terminal terminal, Replay replay, int end) {
        int thread = replay.entry(end).thread();
        List<Integer> causes = recent(end)
                .filter(index -> replay.entry(index).thread() == thread
                        && (replay.marks().get(index).kind().compareTo(Mark.Kind.TROUBLE) >= 0
                                || (replay.entry(index).event() instanceof Arrived arrival
                                        && arrival.signal()
                                                .equals(replay.marks().get(end).signal()))))
                .limit(CAUSES)
                .sorted()
                .boxed()
                .toList();
        boolean located = false;
        for (int index : causes) {
            Event event = replay.entry(index).event();
            if (event instanceof Arrived && located) {
                continue;
            }
            tell(terminal, replay, index);
            if (event instanceof Faulted || event instanceof Overflowed || event instanceof Arrived) {
                calls(terminal, replay, index);
                located = true;
            }
        }
    }

    private static void explainEndlessFault(Terminal terminal, Replay replay) {
        List<Integer> faults = recent(replay.last())
                .filter(index -> replay.entry(index).event() instanceof Faulted)
                .boxed()
                .toList();
        if (faults.size() >= ENDLESS
                && faults.stream()
                                .map(index -> replay.entry(index).event())
                                .distinct()
                                .count()
                        == 1) {
            tell(terminal, replay, faults.getFirst());
            terminal.paragraph(
                    " ".repeat(11),
                    "The same fault came again and again. A handler that returns goes back to the instruction"
                            + " that faulted, so it must mend the cause, end the process, or leave with siglongjmp.");
        }
    }

    private static IntStream recent(int end) {
        return IntStream.iterate(end, index -> index >= Math.max(0, end - LOOK_BACK), index -> index - 1);
    }

    private static void tell(Terminal terminal, Replay replay, int index) {
        terminal.paragraph(
                "  step %-3s ".formatted(index), Caption.of(replay.step(index)).toString());
    }

    /// A script's own lines say where it was.
    private static void calls(Terminal terminal, Replay replay, int index) {
        List<Slot> frames = replay.step(index).thread().frames();
        if (replay.recording().header().program() == null) {
            return;
        }
        frames.reversed().stream()
                .filter(slot -> slot.frame().kind() != Frame.Kind.REST)
                .limit(CALLS)
                .forEach(slot -> terminal.print(" ".repeat(13)
                        + (slot.kind() == Slot.Kind.KERNEL
                                ? "as " + slot.frame().function() + " interrupted"
                                : "in " + slot.title())
                        + (slot.frame().source() == null
                                ? ""
                                : " at " + slot.frame().source())));
    }
}
