package altstack.replay;

import static org.assertj.core.api.Assertions.assertThat;

import altstack.recording.ActionFlags;
import altstack.recording.Continuation;
import altstack.recording.Event.ActionCall;
import altstack.recording.Event.Arrived;
import altstack.recording.Event.Called;
import altstack.recording.Event.Continued;
import altstack.recording.Event.Delivered;
import altstack.recording.Event.Ended;
import altstack.recording.Event.Jumped;
import altstack.recording.Event.MaskCall;
import altstack.recording.Event.Narration;
import altstack.recording.Event.Returned;
import altstack.recording.Event.Spawned;
import altstack.recording.Event.StackCall;
import altstack.recording.Event.Switched;
import altstack.recording.Event.Undelivered;
import altstack.recording.Frame;
import altstack.recording.KernelFrame;
import altstack.recording.Range;
import altstack.recording.Recording;
import altstack.recording.RecordingFile;
import altstack.recording.Signal;
import altstack.recording.SignalSet;
import altstack.script.Course;
import altstack.support.Real;
import altstack.support.Scripts;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/// Holds what captions claim against the entries around them, in random scripts and in traces of varied programs.
@Tag("slow")
class CaptionClaimsTest {
    private static final String NUMBER = "([\\d,]*\\d)";
    private static final String SIGNAL = "(SIG[A-Z0-9+]+)";

    /// @param words find the claim in a caption
    private record Claim(Pattern words, BiPredicate<MatchResult, RawStep> holds) {}

    private final List<Claim> claims = new ArrayList<>();
    private final Set<Claim> met = new HashSet<>();

    @Test
    void everyClaimHoldsAndEveryKindOfClaimIsMet() throws Exception {
        aboutPendingSignals();
        aboutActions();
        aboutSenders();
        aboutStacks();
        aboutNumbers();
        aboutLeaving();
        Random random = new Random(10);
        for (int script = 0; script < 12; script++) {
            judge("script " + script, Real.runWhatIsValid(Scripts.random(random)));
        }
        judge(
                "signals that merge or are dropped",
                Real.run("block USR1", "raise USR1", "raise USR1", "raise WINCH")
                        .recording());
        for (int seed = 1; seed <= 8; seed++) {
            judge(
                    "random " + seed,
                    CaptionPrograms.trace("random " + seed).replay().recording());
        }
        for (String name : CaptionPrograms.names()) {
            judge(name, CaptionPrograms.trace(name).replay().recording());
        }
        Course.lessons().forEach(lesson -> judge(lesson.id(), lesson.recorded()));
        judge(
                "format 1",
                RecordingFile.read(Path.of("src/test/resources/formats/1-trace.altstack"))
                        .recording());
        assertThat(claims.stream().filter(claim -> !met.contains(claim)).map(Claim::words))
                .as("claims that no caption made")
                .isEmpty();
    }

    private void judge(String run, Recording recording) {
        List<RawStep> raw = RawStep.of(recording);
        for (Step step : new Replay(recording)) {
            if (step.event() instanceof Narration) {
                continue;
            }
            String caption = Caption.of(step).toString();
            for (Claim claim : claims) {
                claim.words().matcher(caption).results().forEach(match -> {
                    met.add(claim);
                    assertThat(claim.holds().test(match, raw.get(step.index())))
                            .as("%s, step %s: \"%s\" in \"%s\"", run, step.index(), match.group(), caption)
                            .isTrue();
                });
            }
        }
    }

    private void claim(String words, BiPredicate<MatchResult, RawStep> holds) {
        claims.add(new Claim(Pattern.compile(words), holds));
    }

    private void aboutPendingSignals() {
        claim("pending, so nothing arrives", (_, step) -> {
            SignalSet freed = step.as(MaskCall.class).signals();
            boolean arrives = step.next() instanceof Delivered delivery
                    && freed.has(delivery.action().signal())
                    && delivery.frame().savedSp() == step.after().sp();
            return !arrives
                    && freed.signals().stream()
                            .noneMatch(signal -> step.before().pending().has(signal)
                                    || step.after().pending().has(signal));
        });
        claim(SIGNAL + " had been waiting", (match, step) -> {
            Signal signal = Signal.of(match.group(1));
            return step.before().blocked().has(signal)
                    && !step.after().blocked().has(signal)
                    && (step.before().pending().has(signal)
                            || step.after().pending().has(signal)
                            || (step.next() instanceof Delivered next
                                    && next.action().signal().equals(signal)));
        });
        claim("That unblocks " + SIGNAL, (match, step) -> {
            Signal signal = Signal.of(match.group(1));
            return step.before().blocked().has(signal)
                    && !step.after().blocked().has(signal)
                    && step.after().pending().has(signal);
        });
        claim(
                "is raised, and has to wait",
                (_, step) -> step.after().pending().has(step.signal())
                        && step.after().blocked().has(step.signal()));
        claim(
                "the two become one",
                (_, step) -> step.before().pending().has(step.signal())
                        && step.signal().number() < 32);
        claim(
                SIGNAL + " (is now|is still|was) blocked",
                (match, step) -> step.after().blocked().has(Signal.of(match.group(1))));
        claim(
                "pushes all the frames first",
                (_, step) -> step.next() instanceof Delivered next
                        && next.frame().savedSp()
                                == step.as(Delivered.class).frame().range().base());
    }

    private void aboutActions() {
        claim(
                "(?<!SIGSEGV, and that )has no handler",
                (_, step) -> (step.event() instanceof Ended
                        ? "SIG_DFL".equals(step.action().handler())
                        : !step.action().catches()));
        claim("It had a handler", (_, step) -> step.action().catches());
        claim(
                "arrives, and is ignored|action is SIG_IGN",
                (_, step) -> step.action().ignores());
        claim(
                "is raised, and nothing happens",
                (_, step) -> !step.action().catches() && !step.after().pending().has(step.signal()));
        claim(
                "By default, nothing happens",
                (_, step) -> Set.of("SIGCHLD", "SIGURG", "SIGWINCH")
                        .contains(step.signal().name()));
        claim(
                "had been put back to the default",
                (_, step) -> !step.action().catches()
                        && step.entries().stream()
                                .anyMatch(entry -> entry.event() instanceof ActionCall call
                                        && call.requested().signal().equals(step.signal())
                                        && !call.requested().handler().equals("SIG_DFL")));
        claim(
                "It asked with SA_ONSTACK|asked for an alternate stack",
                (_, step) -> step.action().flags().has(ActionFlags.ONSTACK));
        claim("did not ask for", (_, step) -> !step.action().flags().has(ActionFlags.ONSTACK));
        claim("SA_RESETHAND has put", (_, step) -> step.action().flags().has(ActionFlags.RESETHAND));
        claim(
                "handler belongs to (\\w+)",
                (match, step) -> (step.event() instanceof ActionCall call ? call.requested() : step.action())
                        .owner()
                        .name()
                        .equals(match.group(1)));
    }

    private void aboutSenders() {
        Set<String> sent = Set.of("SI_USER", "SI_TKILL", "SI_QUEUE");
        claim(
                "(?:comes from process|Process) (\\d+)(?:\\.| sent it)",
                (match, step) -> sent.contains(step.info().code())
                        && step.info().pid() == number(match, 1)
                        && step.info().pid() != step.pid());
        claim(
                "sent it to itself",
                (_, step) -> sent.contains(step.info().code())
                        && step.info().pid() == step.pid()
                        && !(step.event() instanceof Arrived arrival && arrival.errno() != null));
        claim("The kernel sent it", (_, step) -> !sent.contains(step.info().code()));
        claim(
                "a timer has expired|A timer sent it",
                (_, step) -> step.info().code().equals("SI_TIMER")
                        || Set.of("SIGALRM", "SIGVTALRM", "SIGPROF")
                                .contains(step.signal().name()));
        claim(
                "because child process (\\d+) has",
                (match, step) -> step.signal().equals(Signal.CHLD)
                        && step.entries().stream()
                                .anyMatch(entry ->
                                        entry.event() instanceof Spawned && entry.thread() == number(match, 1)));
        claim("raised it for a write", (_, step) -> step.as(Arrived.class).errno() != null);
    }

    private void aboutStacks() {
        claim("SP jumps to alternate stack (\\w+)", (match, step) -> {
            KernelFrame frame = step.as(Delivered.class).frame();
            return frame.stack().sp()
                            == step.regions().get(match.group(1)).range().base()
                    && frame.range().top() == frame.stack().top()
                    && !frame.stack().holds(frame.savedSp());
        });
        claim("(?:runs on|back to|back up|moves down|is now on) the main (?:stack|one)", (_, step) -> {
            long sp = step.event() instanceof Delivered delivery
                    ? delivery.frame().savedSp()
                    : step.after().sp();
            return step.calls() == null
                    ? step.regions().values().stream()
                            .noneMatch(region -> region.range().contains(sp - 1))
                    : step.calls().fiber() == null
                            && sp <= step.calls().stack().top()
                            && sp >= step.calls().stack().base() - step.calls().guardBytes();
        });
        claim(
                "(?:runs on|back to|back up|moves down) the stack of fiber (\\d+)",
                (match, step) -> step.calls().fiber().number() == number(match, 1)
                        && step.calls().stack().contains(step.after().sp() - 1));
        claim(
                "(?:back up|moves down) alternate stack (\\w+)",
                (match, step) -> step.regions()
                        .get(match.group(1))
                        .reach()
                        .contains(step.after().sp() - 1));
        claim("nests below the running handler|yet it runs there", (_, step) -> {
            long sp = step.as(Delivered.class).frame().savedSp();
            return step.regions().values().stream()
                    .anyMatch(region -> region.reach().contains(sp - 1));
        });
        claim(
                "has none registered|No alternate stack was registered|with no alternate stack",
                (_, step) -> !step.after().stack().enabled());
        claim("again, over a live frame", (_, step) -> {
            Range landing = step.as(Delivered.class).frame().range();
            return step.entries().subList(0, step.at()).stream()
                    .anyMatch(entry -> entry.event() instanceof Delivered old
                            && old.frame().range().overlaps(landing));
        });
        claim(
                "SP had run off the bottom",
                (_, step) -> step.as(Delivered.class).frame().savedSp()
                        <= step.as(Delivered.class).frame().stack().sp());
        claim(
                "hands back in old|The kernel reports",
                (_, step) -> step.as(StackCall.class).old() != null);
        claim(
                "It replaces ([A-Z]\\d*)[,.]",
                (match, step) -> step.before().stack().sp()
                        == step.regions().get(match.group(1)).range().base());
    }

    private void aboutNumbers() {
        claim(
                "in a " + NUMBER + "-byte frame at the top|pushed a " + NUMBER + "-byte frame",
                (match, step) -> step.as(Delivered.class).frame().range().size()
                        == number(match, match.group(1) != null ? 1 : 2));
        claim("skipped the (\\d+)-byte red zone", (match, step) -> {
            KernelFrame frame = step.as(Delivered.class).frame();
            return frame.savedSp() - frame.range().top() == number(match, 1);
        });
        claim(
                "its size, " + NUMBER + " bytes",
                (match, step) -> step.after().stack().size() == number(match, 1));
        claim("is called, and takes (at least )?" + NUMBER, (match, step) -> {
            // The lab measures a frame while the thread stands in it.
            boolean seenToItsEnd =
                    step.calls() == null || step.next() instanceof Called || new Returned(false).equals(step.next());
            return step.as(Called.class).frame().range().size() == number(match, 2)
                    && seenToItsEnd == (match.group(1) == null);
        });
        claim(
                "down alternate stack (\\w+), which has (?:at most )?" + NUMBER,
                (match, step) -> step.after().sp()
                                - step.regions().get(match.group(1)).usable().base()
                        == number(match, 2));
        claim(
                NUMBER + " bytes past the end of ([A-Z])\\b",
                (match, step) -> step.regions().get(match.group(2)).usable().base() - number(match, 1)
                        == (step.event() instanceof Delivered delivery
                                ? delivery.frame().range().base()
                                : step.after().sp()));
        claim(
                "The kernel needs " + NUMBER + " bytes for it, and (?!the memory there)",
                (match, step) -> step.as(Undelivered.class).wanted().size() == number(match, 1));
        claim(
                "own frame was not measured",
                (_, step) -> step.as(Delivered.class).handler().range().size() == 0);
        claim(
                "exits with status (\\d+)",
                (match, step) -> step.as(Ended.class).outcome().exitCode() == number(match, 1));
        claim(
                "^(The process|Child process \\d+) (exits|is killed)",
                (match, step) -> match.group(1)
                        .equals(
                                step.pid() == step.entries().getFirst().thread()
                                        ? "The process"
                                        : "Child process " + step.pid()));
    }

    private void aboutLeaving() {
        claim(
                "^(\\w+)\\(\\) returns, and SP (jumps back|moves back)",
                (match, step) -> step.as(Returned.class).handler()
                        && step.enclosingDelivery()
                                .map(delivery -> delivery.action().handler().equals(match.group(1))
                                        && delivery.frame().switched()
                                                == match.group(2).equals("jumps back"))
                                .orElse(true));
        claim(
                "^(\\w+)\\(\\) returns\\. SP moves back up",
                (match, step) -> !step.as(Returned.class).handler()
                        && step.earlier()
                                .anyMatch(entry -> entry.event() instanceof Called(Frame frame)
                                        && frame.bareName().equals(match.group(1))));
        claim("without returning", (_, step) -> step.event() instanceof Jumped);
        claim(
                "is suspended, and the thread switches to (its own stack|fiber \\d+)",
                (match, step) -> step.event() instanceof Switched
                        && match.group(1)
                                .equals(
                                        step.calls().fiber() == null
                                                ? "its own stack"
                                                : "fiber "
                                                        + step.calls().fiber().number()));
        claim(
                "SS_ONSTACK clears",
                (_, step) -> step.before().stack().holds(step.before().sp())
                        && !step.after().stack().holds(step.after().sp()));
        claim(
                "sigaltstack call is undone|is registered again",
                (_, step) -> !step.before().stack().sameAs(step.after().stack()));
        claim(
                "goes on as if nothing had happened",
                (_, step) ->
                        step.after().pending().without(step.after().blocked()).isEmpty()
                                && !(step.next() instanceof Continued(var _, Continuation how)
                                        && how == Continuation.EINTR));
    }

    private static long number(MatchResult match, int group) {
        return Long.parseLong(match.group(group).replace(",", ""));
    }
}
