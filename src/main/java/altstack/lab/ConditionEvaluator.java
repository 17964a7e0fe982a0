package altstack.lab;

import static java.util.stream.Collectors.joining;

import altstack.recording.Event.ActionCall;
import altstack.recording.Event.Checked;
import altstack.recording.Event.ChildReported;
import altstack.recording.Event.Choice;
import altstack.recording.Event.Delivered;
import altstack.recording.Event.Settled;
import altstack.recording.Event.StackCall;
import altstack.recording.Outcome;
import altstack.recording.StackFlags;
import altstack.recording.StackT;
import altstack.recording.ThreadState;
import altstack.script.Claim;
import altstack.script.Command;
import altstack.script.Condition;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/// Describes what was captured in the words of `expect`, and settles predictions with it.
final class ConditionEvaluator {
    private final LabRecorder recorder;
    private final Regions regions;
    private final LabThread thread;

    ConditionEvaluator(LabRecorder recorder, Regions regions, LabThread thread) {
        this.recorder = recorder;
        this.regions = regions;
        this.thread = thread;
    }

    Checked check(Condition condition) {
        String found =
                condition.claims().stream().map(this::describe).distinct().collect(joining(" and "));
        return new Checked(condition.toString(), holds(condition), found);
    }

    private boolean holds(Condition condition) {
        return condition.holds(claim -> claim.toString().equals(describe(claim)));
    }

    /// What is true of the claim's subject. A dead process has no state to speak of, only an end.
    private String describe(Claim claim) {
        Claim.Subject subject = claim.subject();
        Outcome outcome = recorder.outcome();
        if (outcome != null && subject != Claim.Subject.NEIGHBOUR && subject != Claim.Subject.FRAMES) {
            return outcome.signal() == null
                    ? outcome.toString()
                    : new Claim(Claim.Subject.KILLED, outcome.signal().name()).toString();
        }
        ThreadState state = recorder.state(thread);
        List<Delivered> live = thread.deliveries();
        String value = switch (subject) {
            case ERRNO -> errno();
            case FLAGS -> stack().flags().toString();
            case STACK -> onMainStack() ? "main" : "alternate";
            case KILLED -> Claim.NONE;
            case PENDING -> Claim.of(subject, state.pending()).value();
            case BLOCKED -> Claim.of(subject, state.blocked()).value();
            case REGISTERED -> regions.nameOf(stack());
            case OLD ->
                recorder.recent(StackCall.class)
                        .map(StackCall::old)
                        .filter(Objects::nonNull)
                        .map(regions::nameOf)
                        .findFirst()
                        .orElse("unwritten");
            case HANDLER ->
                live.isEmpty() ? Claim.NONE : live.getFirst().action().signal().name();
            case DEPTH -> Integer.toString(live.size());
            case NEIGHBOUR -> regions.live().stream().anyMatch(PaintedRegion::isDamaged) ? "damaged" : "intact";
            case FRAMES -> thread.activeFrames.stream().anyMatch(each -> each.overwritten) ? "overwritten" : "intact";
        };
        return new Claim(subject, value).toString();
    }

    private String errno() {
        return Stream.concat(
                        recorder.recent(StackCall.class).map(StackCall::errno),
                        recorder.recent(ActionCall.class).map(ActionCall::errno))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(Claim.NONE);
    }

    /// Right after `fork` or `exec`, it is the child's that is meant.
    private StackT stack() {
        return recorder.recent(ChildReported.class)
                .map(ChildReported::stack)
                .findFirst()
                .orElse(recorder.state(thread).stack());
    }

    private boolean onMainStack() {
        return thread.info().reach().contains(recorder.state(thread).sp());
    }

    /// @param answers the script's own choices. With none, the usual ones for that kind of deed are offered.
    Settled settle(List<Command.Answer> answers, Command.Deed deed) {
        if (!answers.isEmpty()) {
            return new Settled(answers.stream()
                    .map(answer -> new Choice(answer.words(), holds(answer.condition())))
                    .toList());
        }
        return new Settled(
                switch (deed) {
                    case Command.SetStack _, Command.SetAction _ -> results();
                    case Command.Raise _, Command.Mask _ -> arrivals();
                    case Command.UseThread _, Command.Alloc _, Command.Free _ -> reports();
                    case Command.Call _ -> places();
                    case Command.Plain plain ->
                        switch (plain) {
                            case DISABLE, RESTORE -> results();
                            case OVERFLOW, FAULT -> arrivals();
                            case QUERY, FORK, EXEC, YIELD -> reports();
                            case RETURN, LONGJMP -> places();
                        };
                });
    }

    private List<Choice> results() {
        return List.of(
                ifAlive("It succeeds", errno().equals(Claim.NONE)),
                ifAlive("It fails with EPERM", errno().equals("EPERM")),
                ifAlive("It fails with EINVAL", errno().equals("EINVAL")),
                ifAlive("It fails with ENOMEM", errno().equals("ENOMEM")));
    }

    private List<Choice> arrivals() {
        boolean delivered = recorder.recent(Delivered.class).findAny().isPresent();
        return List.of(
                ifAlive("A handler runs on the main stack", delivered && onMainStack()),
                ifAlive("A handler runs on the alternate stack", delivered && !onMainStack()),
                ifAlive("No handler runs", !delivered),
                new Choice("The process ends", recorder.outcome() != null));
    }

    private List<Choice> reports() {
        StackFlags flags = stack().flags();
        return List.of(
                ifAlive("A stack is registered and idle", stack().enabled() && !flags.has(StackFlags.ONSTACK)),
                ifAlive("SS_ONSTACK: it is in use", flags.has(StackFlags.ONSTACK)),
                ifAlive("SS_DISABLE: there is none", flags.has(StackFlags.DISABLE)));
    }

    private List<Choice> places() {
        return List.of(
                ifAlive("It goes on, on the main stack", onMainStack()),
                ifAlive("It goes on, on the alternate stack", !onMainStack()),
                new Choice("The process ends", recorder.outcome() != null));
    }

    private Choice ifAlive(String text, boolean held) {
        return new Choice(text, held && recorder.outcome() == null);
    }
}
