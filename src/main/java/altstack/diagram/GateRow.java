package altstack.diagram;

import static java.util.stream.Collectors.joining;

import altstack.diagram.Piece.Hint;
import altstack.diagram.Piece.Part;
import altstack.recording.Signal;
import altstack.recording.ThreadState;
import altstack.replay.Decision;
import altstack.replay.Decision.Exit;
import altstack.replay.Decision.Gate;
import altstack.replay.Decision.Question;
import altstack.replay.GateCaptions;
import altstack.replay.Glossary;
import altstack.replay.History.Topic;
import altstack.replay.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/// Draws the kernel's [Decision] above the stacks: the source of a signal, the gates with their answers, the route
/// that it takes through them, and the signals that wait.
///
/// Each answered gate, with the stretch of route that leads through it, is one [Piece#beat]. The way out is the last.
final class GateRow {
    private static final double CHIP_HEIGHT = 23;
    private static final double DOT_RADIUS = 8;

    /// Where a route that reaches the stacks ends.
    ///
    /// @param column the body of the column
    /// @param y the height of the top of the new frame
    record Destination(Area column, double y) {}

    private final PictureBuilder builder;
    private final Step step;
    private final @Nullable Decision decision;
    private final GateGeometry row;
    private final List<Gate> answered;
    private final boolean finished;

    /// Starts the keys of what belongs to this one decision, so that the next decision is seen to be made afresh.
    private final String own;

    /// @param walked how many gates are answered, as [Gates] explains
    GateRow(PictureBuilder builder, Step shown, int walked) {
        this.builder = builder;
        step = Gates.subjectOf(shown);
        decision = Decision.of(step).orElse(null);
        boolean call = decision != null && decision.signal() == null;
        row = GateGeometry.of(builder.bounds().width(), call ? Question.OF_CALL : Question.OF_SIGNAL);
        answered = decision == null ? List.of() : decision.gates().stream().limit(walked).toList();
        finished = decision == null || walked > decision.gates().size();
        own = "decision " + step.index() + "/";
    }

    /// @param destinations finds the column of an address, if that is on the stage
    void draw(Function<Long, @Nullable Destination> destinations) {
        if (decision == null && !step.history().hasMet(Topic.SIGNAL)) {
            return;
        }
        builder.box("kernel", Part.ROW, row.panel(), 10, builder.panel(Role.PANEL), null);
        heading();
        if (decision == null) {
            questions();
        } else {
            route(decision);
            questions();
            source(decision);
            answers();
        }
        if (decision != null && finished && !decision.gates().isEmpty()) {
            wayOut(decision, destinations);
        }
        waiting();
        otherAnswers();
        builder.reserve(row.panel());
    }

    /// Writes on the panel's upper edge.
    private void heading() {
        String during = finished ? GateCaptions.interruption(step) : "";
        Area panel = row.panel();
        edgeLabel("kernel/name", onEdge(panel.x() + 16, Role.MUTED, "In the kernel"), null);
        if (finished && decision != null && !decision.isExplained()) {
            edgeLabel(
                    own + "unexplained",
                    onEdge(panel.centreX(), Role.DANGER, "These answers cannot explain what was captured", "The gates cannot explain this").centred(),
                    new Hint("", "The picture shows what really happened. Something that the recording does not hold took part, such as the temporary mask of sigsuspend."));
        } else if (!during.isEmpty()) {
            edgeLabel(own + "during", onEdge(panel.centreX(), Role.TEXT, "It interrupts the thread: " + during, during).centred(), null);
        }
        if (answered.stream().anyMatch(Gate::inferred)) {
            edgeLabel(
                    own + "inferred",
                    onEdge(panel.right() - 16, Role.MUTED, "* inferred").rightAligned(),
                    new Hint("", "This was worked out from what was captured just before and after."));
        }
    }

    private Shape.Text onEdge(double x, Role role, String... wordings) {
        return builder.fittedText(x, row.panel().y(), row.panel().width() - 250, Typeface.BOLD, Math.min(15, row.fontSize() - 1), role, wordings);
    }

    private void edgeLabel(String key, Shape.Text text, @Nullable Hint hint) {
        builder.box(key + "/plate", Part.ROW, text.bounds().inset(-7, 0), 8, builder.solid(Role.BACKGROUND), null);
        builder.add(key, Part.ROW, text, hint);
    }

    /// Draws the gates as they are before they are asked. The two that are about the alternate stack keep their
    /// places, but stay out of sight until the run has met one.
    private void questions() {
        for (Question question : row.questions()) {
            boolean aboutStack = question == Question.HAS_STACK || question == Question.ON_IT_ALREADY;
            if (aboutStack && !step.history().hasMet(Topic.ALTERNATE_STACK)) {
                continue;
            }
            Area area = row.gate(question);
            boolean asked = answered.stream().anyMatch(gate -> gate.question() == question);
            String key = "gate " + question;
            builder.box(key, Part.ROW, area, 7, builder.panel(Role.PANEL), new Hint("", GateCaptions.question(question)));
            // An answered gate covers this one. Its words stay, on the beat of that cover, until it is covered.
            if (!asked) {
                builder.add(key + "/name", Part.GATE, line(area, -1, Typeface.BOLD, Role.MUTED, GateLabels.question(question)));
            }
        }
    }

    private void source(Decision decision) {
        Area area = row.source();
        String key = "source " + decision.signal() + " " + decision.source();
        Role role = decision.signal() == null ? Role.CALL : Role.KERNEL;
        builder.box(key, Part.ROW, area, 20, builder.tinted(role, true), new Hint("", GateCaptions.walked(decision, 0).toString()));
        Area inside = area.inset(3, 0);
        builder.add(key + "/name", Part.ROW, line(inside, -1, Typeface.BOLD, Role.TEXT, GateLabels.subject(decision)));
        builder.add(key + "/from", Part.ROW, line(inside, 1, Typeface.REGULAR, Role.TEXT, GateLabels.source(decision.source(), step.isTraced())));
    }

    /// @param which -1 for a box's upper line of text, and 1 for its lower
    private Shape.Text line(Area box, int which, Typeface face, Role role, String... wordings) {
        double size = which < 0 ? row.fontSize() : Math.max(13, row.fontSize() - 1.5);
        return builder.shrunkText(box.centreX(), box.centreY() + which * 11, box.width() - 5, face, size, role, wordings).centred();
    }

    private void answers() {
        for (int i = 0; i < answered.size(); i++) {
            Gate gate = answered.get(i);
            Area area = row.gate(gate.question());
            String key = own + gate.question();
            boolean fails = decision != null && i == decision.gates().size() - 1 && GateLabels.isFailure(decision.expected());
            builder.onBeat(i + 1);
            builder.box(
                    key,
                    Part.GATE,
                    area,
                    7,
                    builder.tinted(fails ? Role.DANGER : routeRole(), fails),
                    new Hint(Gates.target(gate.question()), GateCaptions.of(gate).toString()));
            builder.add(key + "/name", Part.GATE, line(area, -1, Typeface.BOLD, Role.TEXT, GateLabels.question(gate.question())));
            builder.add(key + "/answer", Part.GATE, line(area, 1, Typeface.REGULAR, Role.TEXT, GateLabels.answer(gate)));
        }
        builder.onBeat(0);
    }

    private Role routeRole() {
        return decision != null && decision.signal() == null ? Role.CALL : Role.KERNEL;
    }

    /// Draws the rail as far as the signal has come. It is drawn first, so that it passes behind the gates.
    private void route(Decision decision) {
        Point at = row.after(row.source());
        boolean waited = decision.signal() instanceof Signal signal
                && decision.exit() != Exit.WAITS
                && step.history().hasWaited(step.entry().thread(), signal);
        stretch("start", List.of(new Point(row.source().right(), row.rail()), at));
        for (int i = 0; i < answered.size(); i++) {
            Area gate = row.gate(answered.get(i).question());
            boolean leavesHere = i == decision.gates().size() - 1 && !reachesStacks(decision);
            Point next = leavesHere ? new Point(gate.centreX(), row.rail()) : row.after(gate);
            builder.onBeat(i + 1);
            stretch("to " + i, i == 0 && waited ? List.of(new Point(gate.centreX(), row.lane()), new Point(at.x(), row.lane()), at, next) : List.of(at, next));
            at = next;
        }
        builder.onBeat(0);
        if (waited && !answered.isEmpty()) {
            Area gate = row.gate(Question.BLOCKED);
            builder.reserve(new Area(gate.x() - row.gap(), row.lane() - 4, gate.width() / 2 + row.gap(), 8));
            builder.onBeat(1);
            builder.add(own + "waited", Part.GATE, builder.shrunkText(gate.x() - row.gap(), row.lane(), row.source().width(), Typeface.REGULAR, row.fontSize() - 1, Role.MUTED, "it has waited", "waited").rightAligned());
            builder.onBeat(0);
        }
        if (!finished || decision.gates().isEmpty()) {
            dot(at);
        }
    }

    private static boolean reachesStacks(Decision decision) {
        return decision.exit() == Exit.BELOW_SP || decision.exit() == Exit.TOP_OF_ALTERNATE_STACK || decision.exit() == Exit.REGISTERED;
    }

    private void stretch(String name, List<Point> points) {
        builder.add(own + name, Part.ROUTE, new Shape.Line(Shape.Line.Form.OPEN, points, builder.outline(routeRole(), 2.5)));
    }

    /// The signal itself.
    private void dot(Point at) {
        Area area = new Area(at.x() - DOT_RADIUS, at.y() - DOT_RADIUS, 2 * DOT_RADIUS, 2 * DOT_RADIUS);
        Theme theme = builder.theme();
        builder.box(own + "dot", Part.SIGNAL, area, DOT_RADIUS, new Ink(theme.of(routeRole()), theme.of(Role.TEXT), 2, false), null);
    }

    private void wayOut(Decision decision, Function<Long, @Nullable Destination> destinations) {
        Area last = row.gate(answered.getLast().question());
        builder.onBeat(answered.size() + 1);
        if (reachesStacks(decision)) {
            // The gate that chose the stack is the one before "Frame fits?".
            int chooser = Math.max(0, answered.size() - (decision.signal() == null ? 1 : 2));
            builder.onBeat(chooser + 1);
            exitChip(row.gate(answered.get(chooser).question()), GateLabels.exit(decision), routeRole());
            builder.onBeat(answered.size() + 1);
            if (destinations.apply(Gates.destinationOf(step)) instanceof Destination destination) {
                toStack(row.after(last), destination, decision.signal() != null);
            }
        } else if (decision.exit() == Exit.WAITS) {
            stretch("out", List.of(new Point(last.centreX(), last.bottom()), new Point(last.centreX(), row.lane() - CHIP_HEIGHT / 2)));
        } else {
            Role role = GateLabels.isFailure(decision.exit()) ? Role.DANGER : Role.MUTED;
            stretch("out", List.of(new Point(last.centreX(), last.bottom()), new Point(last.centreX(), row.lane() - CHIP_HEIGHT / 2)));
            Area chip = exitChip(last, GateLabels.exit(decision), role);
            if (decision.exit() == Exit.SIGSEGV) {
                roundAgain(chip);
            }
        }
        builder.onBeat(0);
    }

    /// Leads out of the panel and along its lower edge, to point down at a column.
    private void toStack(Point from, Destination destination, boolean lands) {
        double edge = row.panel().right() - 8;
        double below = row.panel().bottom() + 5;
        double x = Math.min(edge, destination.column().right() - 12);
        // The arrow reaches down beside the column's title, unless the title is so long that it is in the way.
        double tip = builder.isFree(new Area(x - 8, below, 16, 44)) ? below + 44 : below + 13;
        stretch("out", List.of(from, new Point(edge, from.y()), new Point(edge, below), new Point(x, below), new Point(x, tip - 9)));
        builder.line(own + "out/head", Part.GATE, Shape.Line.Form.CLOSED, builder.solid(routeRole()), x, tip, x - 7, tip - 11, x + 7, tip - 11);
        builder.reserve(new Area(x - 7, below, 14, tip - below));
        if (lands) {
            dot(new Point(x, destination.y() - 1));
        }
    }

    /// The way back to the source, which the SIGSEGV takes that replaces a signal.
    private void roundAgain(Area chip) {
        // With a signal waiting, the lane is taken below the first gate.
        double end = waitingSignals().isEmpty() ? row.source().centreX() : row.gate(Question.ACTION).centreX();
        builder.line(own + "again", Part.ROUTE, Shape.Line.Form.OPEN, builder.outline(Role.DANGER, 2.5).asDashed(), chip.x(), row.lane(), end + 10, row.lane());
        builder.line(own + "again/head", Part.GATE, Shape.Line.Form.CLOSED, builder.solid(Role.DANGER), end, row.lane(), end + 11, row.lane() - 7, end + 11, row.lane() + 7);
        builder.reserve(new Area(end, row.lane() - 4, chip.x() - end, 8));
        Shape.Text label = builder.text((end + chip.x()) / 2, row.lane(), "round again", Typeface.BOLD, row.fontSize() - 1, Role.DANGER).centred();
        builder.box(own + "again/plate", Part.GATE, label.bounds().inset(-6, 0), 4, builder.solid(Role.PANEL), null);
        builder.add(own + "again/name", Part.GATE, label);
    }

    private Area exitChip(Area gate, String words, Role role) {
        Shape.Text text = builder.text(0, row.lane(), words, Typeface.BOLD, Math.min(16, row.fontSize() - 1), Role.TEXT);
        double width = text.bounds().width();
        double left = waitingSignals().isEmpty() ? row.panel().x() : row.gate(row.questions().getFirst()).right();
        double x = Math.max(left + 14, Math.min(gate.centreX() - width / 2, row.panel().right() - 24 - width));
        return chip(own + "exit", Part.GATE, text.moved(x, 0), role, null);
    }

    private Area chip(String key, Part part, Shape.Text text, Role role, @Nullable Hint hint) {
        Area area = new Area(text.at().x() - 9, row.lane() - CHIP_HEIGHT / 2, text.bounds().width() + 18, CHIP_HEIGHT);
        builder.box(key, part, area, CHIP_HEIGHT / 2, builder.tinted(role, true), hint);
        builder.add(key + "/name", part, text);
        builder.reserve(area);
        return area;
    }

    private ThreadState state() {
        return (finished ? step.thread() : step.threadBefore()).state();
    }

    /// The pending signals, but for one that is on the rail.
    private List<Signal> waitingSignals() {
        if (finished && step.process().ending() != null) {
            return List.of();
        }
        List<Signal> signals = new ArrayList<>(state().pending().signals());
        if (decision != null && decision.exit() != Exit.WAITS && (!finished || decision.exit() == Exit.SENT)) {
            signals.remove(decision.signal());
        }
        return signals;
    }

    /// Draws the signals that are held up at the first gate.
    private void waiting() {
        List<Signal> signals = waitingSignals();
        if (signals.isEmpty()) {
            return;
        }
        boolean blocked = signals.stream().anyMatch(state().blocked()::has);
        String verb = blocked ? (signals.size() == 1 ? " waits" : " wait") : " may go on";
        Area gate = row.gate(row.questions().getFirst());
        Shape.Text text = builder.fittedText(
                0,
                row.lane(),
                gate.right() - row.panel().x() - 24,
                Typeface.BOLD,
                Math.min(16, row.fontSize() - 1),
                Role.TEXT,
                listed(signals, Signal::name) + verb,
                listed(signals, GateLabels::shortName) + verb,
                listed(signals, GateLabels::shortName),
                signals.stream().mapToInt(this::count).sum() + " pending");
        double width = text.bounds().width();
        boolean arrives = finished && decision != null && decision.exit() == Exit.WAITS;
        builder.onBeat(arrives ? answered.size() + 1 : 0);
        chip(
                "waiting",
                arrives ? Part.GATE : Part.ROW,
                text.moved(Math.min(gate.centreX() - width / 2, gate.right() - 9 - width), 0),
                Role.KERNEL,
                new Hint("", listed(signals, Signal::name) + ". " + Glossary.meaning("pending")));
        builder.onBeat(0);
    }

    private String listed(List<Signal> signals, Function<Signal, String> name) {
        return signals.stream()
                .map(signal -> name.apply(signal) + (count(signal) > 1 ? " × " + count(signal) : ""))
                .collect(joining(", "));
    }

    private int count(Signal signal) {
        return finished ? step.history().waiting(step.thread(), signal) : state().queued(signal);
    }

    /// Says under each gate that was passed where its other answer leads, if there is room. A run that has not met an
    /// alternate stack is spared this.
    private void otherAnswers() {
        for (int i = 0; decision != null && i < answered.size() && step.history().hasMet(Topic.ALTERNATE_STACK); i++) {
            Question question = answered.get(i).question();
            Area gate = row.gate(question);
            Shape.Text text = builder.text(gate.centreX(), row.lane(), GateLabels.otherwise(question), Typeface.REGULAR, Math.max(12, row.fontSize() - 3), Role.MUTED).centred();
            if (text.bounds().width() < gate.width() + row.gap() - 6) {
                builder.onBeat(i + 1);
                builder.addIfFree(own + question + "/otherwise", Part.GATE, null, text);
            }
        }
        builder.onBeat(0);
    }
}
