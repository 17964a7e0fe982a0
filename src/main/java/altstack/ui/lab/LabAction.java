package altstack.ui.lab;

import static java.util.Objects.requireNonNullElse;

import altstack.recording.Signal;
import altstack.recording.ThreadInfo;
import altstack.replay.Step;
import altstack.script.Command;
import altstack.script.Completions;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/// The lab's buttons, which let a student try things without knowing the script language. A button either runs
/// its one choice at once, or opens a menu of the choices that make sense at the step on show.
enum LabAction {
    MEMORY(Style.MENU, "Memory", "Allocate or free a region"),
    SET_STACK(Style.MENU, "Set stack", "Register a region with sigaltstack()"),
    HANDLER(Style.MENU, "Handler", "Choose a signal's action with sigaction()"),
    RAISE(Style.MENU, "Raise", "Send this thread a signal"),
    MASK(Style.MENU, "Block", "Block or unblock a signal"),
    THREAD(Style.MENU, "Thread", "Change thread, or start a child process"),
    QUERY(Style.BUTTON, "Query", "Ask the kernel: sigaltstack(NULL, &old)"),
    DISABLE(Style.BUTTON, "Disable", "Switch the alternate stack off with SS_DISABLE"),
    CALL(Style.MENU, "Call", "Call a function, and wait inside it"),
    OVERFLOW(Style.BUTTON, "Overflow", "Recurse until the stack runs out"),
    RETURN(Style.BUTTON, "Return", "Leave the innermost call or handler"),
    LONGJMP(Style.BUTTON, "siglongjmp", "Jump out of every call and handler"),
    BUSY(Style.MENU, "Busy", "Sleep in read(), compute in a loop, or hold a lock"),
    SEND(Style.MENU, "Send", "Have another process or a timer send this thread a signal"),
    FEED(Style.BUTTON, "Feed", "End the read() with one byte, or end the loop");

    /// @param commands lines of the script language, to be run in order
    record Choice(String label, List<String> commands) {
        Choice(String label, String... commands) {
            this(label, List.of(commands));
        }
    }

    private enum Style {
        BUTTON,
        MENU
    }

    private static final List<Signal> COMMON_SIGNALS = List.of(Signal.USR1, Signal.USR2, Signal.SEGV);
    private static final Signal REALTIME = Signal.of("SIGRTMIN");
    private static final int MAX_REGIONS = 4;

    private final Style style;
    private final String label;
    private final String help;

    LabAction(Style style, String label, String help) {
        this.style = style;
        this.label = label;
        this.help = help;
    }

    String label() {
        return isMenu() ? label + "…" : label;
    }

    String help() {
        return help;
    }

    boolean isMenu() {
        return style == Style.MENU;
    }

    /// A thread that sleeps or computes can only be acted on from outside, and only such a thread can be fed.
    boolean isOfferedAt(Step step) {
        return isBusy(step) ? this == MEMORY || this == THREAD || this == SEND || this == FEED : this != FEED;
    }

    private static boolean isBusy(Step step) {
        return step.process().ending() == null && step.thread().activity().isPresent();
    }

    List<Choice> choicesAt(Step step) {
        return switch (this) {
            case BUSY ->
                List.of(
                        new Choice("Sleep in read() on an empty pipe", "read"),
                        new Choice("Compute in a loop", "spin"),
                        new Choice("Call a function that takes a lock", "lock"));
            case SEND -> sends(step);
            case FEED -> single(Command.Plain.FEED);
            case MEMORY -> memory(step);
            case SET_STACK -> stacks(step);
            case HANDLER -> handlers(step);
            case RAISE -> raises(step);
            case MASK ->
                signals(step)
                        .map(signal -> step.thread().state().blocked().has(signal)
                                ? new Choice("Unblock " + signal, "unblock " + signal)
                                : new Choice("Block " + signal, "block " + signal))
                        .toList();
            case THREAD -> threads(step);
            case CALL ->
                List.of(
                        new Choice("A frame of 512 bytes", "call 512"),
                        new Choice("A frame of 4 KiB", "call 4K"),
                        new Choice("A frame of 16 KiB", "call 16K"),
                        new Choice("A frame of 64 KiB", "call 64K"));
            case QUERY -> single(Command.Plain.QUERY);
            case DISABLE -> single(Command.Plain.DISABLE);
            case OVERFLOW -> single(Command.Plain.OVERFLOW);
            case RETURN -> single(Command.Plain.RETURN);
            case LONGJMP -> single(Command.Plain.LONGJMP);
        };
    }

    private List<Choice> single(Command command) {
        return List.of(new Choice(label, command.text()));
    }

    static List<String> regionNames(Step step) {
        return step.process().regions().stream()
                .map(view -> view.region().name())
                .distinct()
                .toList();
    }

    /// The names that the `thread` command accepts. A carrier goes by the name of the virtual thread on it.
    static List<String> threadNames(Step step) {
        return step.process().threads().stream()
                .filter(thread -> thread.info().carries() != null || !(thread.isCarrier() || thread.isChildProcess()))
                .map(thread -> requireNonNullElse(
                        thread.info().carries(), thread.info().name()))
                .toList();
    }

    private static Stream<String> liveRegions(Step step) {
        return step.process().regions().reversed().stream()
                .filter(view -> !view.freed())
                .map(view -> view.region().name())
                .limit(MAX_REGIONS);
    }

    private static Stream<Signal> signals(Step step) {
        return Stream.of(
                        COMMON_SIGNALS,
                        step.process().actions().keySet(),
                        step.thread().state().blocked().signals())
                .flatMap(Collection::stream)
                .distinct()
                .limit(8);
    }

    private static List<Choice> memory(Step step) {
        String alloc = "alloc " + Completions.freshName(regionNames(step)) + " ";
        return Stream.concat(
                        Stream.of(
                                new Choice("64 KiB above a guard page", alloc + "64K"),
                                new Choice("16 KiB above a guard page", alloc + "16K"),
                                new Choice("16 KiB with no guard", alloc + "16K unguarded"),
                                new Choice("SIGSTKSZ bytes from malloc()", alloc + "SIGSTKSZ malloc"),
                                new Choice("The classic minimum", alloc + "MINSIGSTKSZ")),
                        liveRegions(step).map(name -> new Choice("Free " + name, "free " + name)))
                .toList();
    }

    private static List<Choice> stacks(Step step) {
        String fresh = Completions.freshName(regionNames(step));
        List<Choice> choices = new ArrayList<>(liveRegions(step)
                .map(name -> new Choice("Register " + name, "sigaltstack " + name))
                .toList());
        choices.add(new Choice("Register a new 64 KiB region", "alloc " + fresh + " 64K", "sigaltstack " + fresh));
        liveRegions(step)
                .limit(1)
                .forEach(name -> choices.addAll(List.of(
                        new Choice(
                                "Register " + name + " with SS_AUTODISARM",
                                "sigaltstack " + name + " flags=SS_AUTODISARM"),
                        new Choice("Try a size that is too small", "sigaltstack " + name + " size=1K"),
                        new Choice("Try an unknown flag", "sigaltstack " + name + " flags=4"),
                        new Choice("Put the previous stack back", "sigaltstack restore"))));
        return choices;
    }

    private static List<Choice> handlers(Step step) {
        List<Choice> choices = new ArrayList<>();
        for (Signal signal : COMMON_SIGNALS) {
            choices.add(
                    new Choice(signal + " on the alternate stack", "sigaction " + signal + " SA_ONSTACK SA_SIGINFO"));
            choices.add(new Choice(signal + " on the current stack", "sigaction " + signal + " SA_SIGINFO"));
            if (step.process().action(signal).catches()) {
                choices.add(new Choice(signal + " back to its default", "sigaction " + signal + " default"));
            }
        }
        choices.add(new Choice(
                "SIGUSR1, restarting what it interrupts", "sigaction SIGUSR1 SA_ONSTACK SA_SIGINFO SA_RESTART"));
        choices.add(new Choice("Ignore SIGUSR1", "sigaction SIGUSR1 ignore"));
        return choices;
    }

    private static List<Choice> raises(Step step) {
        List<Choice> choices = new ArrayList<>();
        signals(step)
                .forEach(signal -> choices.add(new Choice(
                        signal
                                + (step.process().action(signal).catches()
                                        ? ", to its handler"
                                        : ", which has no handler"),
                        "raise " + signal)));
        if (!step.process().action(Signal.USR1).catches()) {
            choices.addFirst(new Choice(
                    "SIGUSR1, with a new SA_ONSTACK handler",
                    "sigaction SIGUSR1 SA_ONSTACK SA_SIGINFO",
                    "raise SIGUSR1"));
        }
        choices.add(new Choice("A real fault: write through NULL", "fault"));
        choices.add(new Choice("SIGKILL, which cannot be caught", "raise SIGKILL"));
        return choices;
    }

    private static List<Choice> sends(Step step) {
        List<Choice> choices = new ArrayList<>();
        signals(step)
                .filter(signal -> !signal.comesFromFaults() && !signal.isQueued())
                .forEach(signal -> {
                    choices.add(new Choice(signal + " from another process" + fate(step, signal), "send " + signal));
                    choices.add(new Choice(signal + " from a timer" + fate(step, signal), "timer " + signal));
                });
        int value = step.thread().state().queued(REALTIME) + 1;
        String send = "send " + REALTIME + " value=" + value;
        if (step.process().action(REALTIME).catches()) {
            choices.add(new Choice(REALTIME + " with the value " + value, send));
        } else if (!isBusy(step)) {
            choices.add(new Choice(
                    REALTIME + " with a value, to a new handler",
                    "sigaction " + REALTIME + " SA_ONSTACK SA_SIGINFO",
                    send));
        }
        return choices;
    }

    private static String fate(Step step, Signal signal) {
        return step.process().action(signal).catches() ? "" : " (no handler)";
    }

    private static List<Choice> threads(Step step) {
        List<String> names = threadNames(step);
        ThreadInfo current = step.thread().info();
        String fresh = "t" + (names.size() + 1);
        List<Choice> choices = new ArrayList<>();
        names.stream()
                .filter(name -> !name.equals(current.name()) && !name.equals(current.carries()))
                .forEach(name -> choices.add(new Choice("Go on in " + name, "thread " + name)));
        choices.add(new Choice("Start a thread", "thread " + fresh));
        if (isBusy(step)) {
            return choices;
        }
        choices.add(
                current.carries() == null
                        ? new Choice("Start a Java virtual thread", "thread " + fresh + " virtual")
                        : new Choice("Move to another carrier", "yield"));
        choices.add(new Choice("Fork a child", "fork"));
        choices.add(new Choice("Fork a child that calls exec", "exec"));
        return choices;
    }
}
