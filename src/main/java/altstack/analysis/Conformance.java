package altstack.analysis;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import altstack.analysis.Verdict.Kind;
import altstack.recording.Errno;
import altstack.recording.Event;
import altstack.recording.Event.ChildReported;
import altstack.recording.Event.Delivered;
import altstack.recording.Event.Ended;
import altstack.recording.Event.Jumped;
import altstack.recording.Event.Migrated;
import altstack.recording.Event.StackCall;
import altstack.recording.Event.ThreadStarted;
import altstack.recording.Event.ThreadSwitched;
import altstack.recording.KernelFrame;
import altstack.recording.Machine;
import altstack.recording.Numbers;
import altstack.recording.StackFlags;
import altstack.recording.StackT;
import altstack.replay.Caption;
import altstack.replay.Replay;
import altstack.replay.Step;
import java.util.Arrays;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;

/// Judges each clause by what the kernel did in that clause's lessons.
///
/// A judge reads the captured events and not the lesson's `expect` lines, because those describe
/// Linux and a verdict is about POSIX.
public final class Conformance {
    private record Judgement(Kind kind, String observed) {}

    private final List<Step> steps;
    private final Machine machine;

    private Conformance(List<Replay> runs) {
        steps = runs.stream().flatMap(Replay::steps).toList();
        machine = runs.getFirst().recording().header().machine();
    }

    /// The lessons that must be run.
    public static List<String> lessons() {
        return Arrays.stream(Clause.values())
                .flatMap(clause -> clause.lessons().stream())
                .distinct()
                .toList();
    }

    /// @param runs gives the run of a lesson by its id
    public static List<Verdict> judge(Function<String, Replay> runs) {
        return Arrays.stream(Clause.values())
                .map(clause -> {
                    Judgement judgement;
                    try {
                        judgement = new Conformance(
                                        clause.lessons().stream().map(runs).toList())
                                .judge(clause);
                    } catch (NoSuchElementException e) {
                        judgement = new Judgement(Kind.DIFFERS, "The lesson's run never got as far as trying this.");
                    }
                    return new Verdict(
                            clause,
                            judgement.kind(),
                            judgement.observed(),
                            clause.text(),
                            clause.lessons().getFirst());
                })
                .toList();
    }

    private Judgement judge(Clause clause) {
        return switch (clause) {
            case P1 -> perThread();
            case P2 -> switches();
            case P3 -> takesEffect();
            case P4 -> disables();
            case P5 -> withinRange();
            case P6 -> handsBack();
            case P7 -> reports(step -> step.place().alternate(), StackFlags.ONSTACK, "Inside the handler");
            case P8 ->
                reports(
                        step -> step.threadBefore().state().stack().size() == 0,
                        StackFlags.DISABLE,
                        "With no stack registered");
            case P9 ->
                fails(setting(stack -> stack.flags().equals(StackFlags.ONSTACK)), "EINVAL", "Passing SS_ONSTACK");
            case P10 -> sizes();
            case P11 -> afterExec();
            case P12 -> {
                Step step =
                        first(Delivered.class, delivery -> !delivery.action().wantsAlternateStack());
                yield new Judgement(
                        Kind.HOLDS,
                        "The nested handler without SA_ONSTACK ran on "
                                + step.place().phrase() + ".");
            }
            case P13 ->
                new Judgement(
                        Kind.UNSPECIFIED,
                        Caption.of(first(Migrated.class, _ -> true)).headline());
            case P14 -> results();
            case P15 -> flags();
            case P16 ->
                fails(
                        setting(stack -> stack.size() == machine.minsigstksz() - 1
                                && stack.flags().bits() == 0),
                        "ENOMEM",
                        "A size of " + Numbers.bytes(machine.minsigstksz() - 1));
            case P17 ->
                fails(
                        where(step -> step.event() instanceof StackCall call
                                && call.requested() != null
                                && step.place().alternate()),
                        "EPERM",
                        "Disabling the stack from its own handler");
            case P18 -> {
                Step step = setting(stack -> stack.size() == machine.sigstksz());
                yield holdsIf(
                        call(step).errno() == null,
                        "Registering " + Numbers.bytes(machine.sigstksz()) + " from malloc " + result(step) + ".");
            }
            case P19 -> overflow();
            case P20 -> afterJump();
        };
    }

    private Judgement switches() {
        Step step = first(Delivered.class, delivery -> delivery.action().wantsAlternateStack());
        return holdsIf(
                step.place().alternate(),
                "The SA_ONSTACK handler ran with SP at "
                        + step.process().locate(step.thread().state().sp()) + ".");
    }

    private Judgement takesEffect() {
        Step step = setting(StackT::enabled);
        StackT now = step.thread().state().stack();
        return holdsIf(
                now.equals(call(step).requested()),
                "Right after the call, the kernel reported " + step.process().describe(now) + ".");
    }

    private Judgement disables() {
        Step step = setting(stack -> stack.flags().has(StackFlags.DISABLE) && stack.size() < machine.minsigstksz());
        return holdsIf(
                call(step).errno() == null && !step.thread().state().stack().enabled(),
                "SS_DISABLE with a size of "
                        + Numbers.bytes(requested(step).size()) + " " + result(step)
                        + ". The registered stack was then: "
                        + step.process().describe(step.thread().state().stack()) + ".");
    }

    private Judgement handsBack() {
        Step step = first(
                StackCall.class,
                call -> call.requested() != null
                        && call.old() != null
                        && call.old().enabled());
        StackT old = requireNonNull(call(step).old());
        return holdsIf(
                old.equals(step.threadBefore().state().stack()),
                "Registering " + step.process().nameOf(requested(step)) + " handed back "
                        + step.process().describe(old) + ".");
    }

    private Judgement afterExec() {
        StackT stack =
                ((ChildReported) first(ChildReported.class, ChildReported::exec).event()).stack();
        return holdsIf(
                !stack.enabled(),
                "After exec the child was told " + stack.flags() + ", with size " + stack.size() + ".");
    }

    private Judgement afterJump() {
        Step step = first(Jumped.class, _ -> true);
        StackFlags flags = step.thread().state().stack().flags();
        return holdsIf(
                !step.place().alternate() && !flags.has(StackFlags.ONSTACK),
                "After siglongjmp the thread was on " + step.place().phrase() + ", and the flags were " + flags + ".");
    }

    private Judgement perThread() {
        Step born = where(step -> step.index() > 0 && step.event() instanceof ThreadStarted);
        Step back = first(ThreadSwitched.class, _ -> true);
        StackT own = back.thread().state().stack();
        return holdsIf(
                !born.thread().state().stack().enabled()
                        && own.equals(back.threadBefore().state().stack()),
                "A new thread began with "
                        + born.process().describe(born.thread().state().stack())
                        + ". After it had registered its own, the first thread had "
                        + back.process().describe(own) + ".");
    }

    private Judgement withinRange() {
        Step step = first(Delivered.class, delivery -> delivery.action().wantsAlternateStack());
        KernelFrame frame = ((Delivered) step.event()).frame();
        long sp = step.thread().state().sp();
        return holdsIf(
                frame.stack().holds(sp) && frame.range().top() <= frame.stack().top(),
                "The delivery used " + step.process().locate(frame.range().top()) + " down to "
                        + step.process().locate(sp) + ".");
    }

    private Judgement reports(Predicate<Step> when, StackFlags flag, String occasion) {
        Step step = where(each -> each.event() instanceof StackCall call
                && call.requested() == null
                && call.old() != null
                && when.test(each));
        StackFlags flags = requireNonNull(call(step).old()).flags();
        return holdsIf(flags.has(flag), occasion + ", a query reported " + flags + ".");
    }

    private Judgement sizes() {
        Predicate<Integer> delivers = size -> steps.stream()
                .anyMatch(step -> step.event() instanceof Delivered delivery
                        && delivery.frame().switched()
                        && delivery.frame().stack().size() == size);
        long frame = ((Delivered)
                        first(Delivered.class, delivery -> delivery.frame().switched())
                                .event())
                .frame()
                .cost();
        boolean minimum = delivers.test(machine.minsigstksz());
        boolean usual = delivers.test(machine.sigstksz());
        return holdsIf(
                minimum && usual,
                "The kernel's frame took " + Numbers.bytes(frame) + ". A signal " + (minimum ? "fitted" : "did not fit")
                        + " in MINSIGSTKSZ (" + Numbers.grouped(machine.minsigstksz()) + "), and "
                        + (usual ? "fitted" : "did not fit")
                        + " in SIGSTKSZ (" + Numbers.grouped(machine.sigstksz()) + ").");
    }

    private Judgement results() {
        List<Step> calls =
                steps.stream().filter(step -> step.event() instanceof StackCall).toList();
        List<String> errors = calls.stream()
                .map(step -> call(step).errno())
                .filter(Objects::nonNull)
                .toList();
        return holdsIf(
                !errors.isEmpty() && errors.size() < calls.size() && !errors.contains(Errno.nameOf(0)),
                "Of " + calls.size() + " calls, " + (calls.size() - errors.size())
                        + " returned 0. The rest returned -1 with "
                        + errors.stream().distinct().collect(joining(", ")) + ".");
    }

    private Judgement flags() {
        List<Step> odd = steps.stream()
                .filter(step -> step.event() instanceof StackCall call
                        && call.requested() != null
                        && call.requested().flags().without(StackFlags.DISABLE).bits() != 0)
                .toList();
        return holdsIf(
                !odd.isEmpty()
                        && odd.stream()
                                .allMatch(step -> "EINVAL".equals(call(step).errno())),
                odd.stream()
                        .map(step -> requested(step).flags() + " " + result(step))
                        .collect(joining("; ", "", ".")));
    }

    private Judgement overflow() {
        Step step = where(each -> each.place().alternate()
                && each.thread().state().sp() < each.place().range().base());
        return new Judgement(
                Kind.UNSPECIFIED,
                "The stack did not grow. The handler ran "
                        + Numbers.bytes(step.place().range().base()
                                - step.thread().state().sp()) + " past its end, and the process "
                        + (steps.getLast().process().ending() instanceof Ended end
                                        && end.outcome().signal() != null
                                ? "was killed."
                                : "went on."));
    }

    private Judgement fails(Step step, String errno, String attempt) {
        return holdsIf(errno.equals(call(step).errno()), attempt + " " + result(step) + ".");
    }

    private static Judgement holdsIf(boolean held, String observed) {
        return new Judgement(held ? Kind.HOLDS : Kind.DIFFERS, observed);
    }

    private Step setting(Predicate<StackT> wanted) {
        return first(StackCall.class, call -> call.requested() != null && wanted.test(call.requested()));
    }

    private <T extends Event> Step first(Class<T> type, Predicate<T> wanted) {
        return where(step -> type.isInstance(step.event()) && wanted.test(type.cast(step.event())));
    }

    private Step where(Predicate<Step> wanted) {
        return steps.stream().filter(wanted).findFirst().orElseThrow();
    }

    private static StackCall call(Step step) {
        return (StackCall) step.event();
    }

    private static StackT requested(Step step) {
        return requireNonNull(call(step).requested());
    }

    private static String result(Step step) {
        return call(step).errno() == null
                ? "was accepted"
                : "failed with " + call(step).errno();
    }
}
