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

/// The buttons of the lab, and the commands behind each at a step. A student needs no syntax.
enum LabActions {
    MEMORY("Memory…", "Allocate or free a region"),
    SET_STACK("Set stack…", "Register a region with sigaltstack()"),
    HANDLER("Handler…", "Choose a signal's action with sigaction()"),
    RAISE("Raise…", "Send this thread a signal"),
    MASK("Block…", "Block or unblock a signal"),
    THREAD("Thread…", "Change thread, or start a child process"),
    QUERY("Query", "Ask the kernel: sigaltstack(NULL, &old)"),
    DISABLE("Disable", "Switch the alternate stack off with SS_DISABLE"),
    CALL("Call…", "Call a function, and wait inside it"),
    OVERFLOW("Overflow", "Recurse until the stack runs out"),
    RETURN("Return", "Leave the innermost call or handler"),
    LONGJMP("siglongjmp", "Jump out of every call and handler");

    record Offer(String label, List<String> commands) {
        Offer(String label, String... commands) {
            this(label, List.of(commands));
        }
    }

    private static final List<Signal> USUAL = List.of(Signal.USR1, Signal.USR2, Signal.SEGV);
    private static final int MAX_REGIONS = 4;

    private final String label;
    private final String help;

    LabActions(String label, String help) {
        this.label = label;
        this.help = help;
    }

    String label() {
        return label;
    }

    String help() {
        return help;
    }

    boolean isMenu() {
        return label.endsWith("…");
    }

    List<Offer> at(Step step) {
        return switch (this) {
            case MEMORY -> memory(step);
            case SET_STACK -> stacks(step);
            case HANDLER -> handlers(step);
            case RAISE -> raises(step);
            case MASK ->
                signals(step)
                        .map(signal -> step.thread().state().blocked().has(signal)
                                ? new Offer("Unblock " + signal, "unblock " + signal)
                                : new Offer("Block " + signal, "block " + signal))
                        .toList();
            case THREAD -> threads(step);
            case CALL ->
                Stream.of("512", "4K", "16K", "64K")
                        .map(size -> new Offer(
                                "A frame of " + size.replace("K", " KiB").replace("512", "512 bytes"), "call " + size))
                        .toList();
            case QUERY -> only(Command.Plain.QUERY);
            case DISABLE -> only(Command.Plain.DISABLE);
            case OVERFLOW -> only(Command.Plain.OVERFLOW);
            case RETURN -> only(Command.Plain.RETURN);
            case LONGJMP -> only(Command.Plain.LONGJMP);
        };
    }

    private List<Offer> only(Command command) {
        return List.of(new Offer(label, command.text()));
    }

    static List<String> regionNames(Step step) {
        return step.process().regions().stream()
                .map(view -> view.region().name())
                .distinct()
                .toList();
    }

    static List<String> threadNames(Step step) {
        return step.process().threads().stream()
                .map(thread -> requireNonNullElse(
                        thread.info().carries(), thread.info().name()))
                .filter(name -> !name.contains(" "))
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
                        USUAL,
                        step.process().actions().keySet(),
                        step.thread().state().blocked().signals())
                .flatMap(Collection::stream)
                .distinct()
                .limit(8);
    }

    private static List<Offer> memory(Step step) {
        String alloc = "alloc " + Completions.freshName(regionNames(step)) + " ";
        return Stream.concat(
                        Stream.of(
                                new Offer("64 KiB above a guard page", alloc + "64K"),
                                new Offer("16 KiB above a guard page", alloc + "16K"),
                                new Offer("16 KiB with no guard", alloc + "16K unguarded"),
                                new Offer("SIGSTKSZ bytes from malloc()", alloc + "SIGSTKSZ malloc"),
                                new Offer("The classic minimum", alloc + "MINSIGSTKSZ")),
                        liveRegions(step).map(name -> new Offer("Free " + name, "free " + name)))
                .toList();
    }

    private static List<Offer> stacks(Step step) {
        String fresh = Completions.freshName(regionNames(step));
        List<Offer> offers = new ArrayList<>(liveRegions(step)
                .map(name -> new Offer("Register " + name, "sigaltstack " + name))
                .toList());
        offers.add(new Offer("Register a new 64 KiB region", "alloc " + fresh + " 64K", "sigaltstack " + fresh));
        liveRegions(step)
                .limit(1)
                .forEach(name -> offers.addAll(List.of(
                        new Offer(
                                "Register " + name + " with SS_AUTODISARM",
                                "sigaltstack " + name + " flags=SS_AUTODISARM"),
                        new Offer("Try a size that is too small", "sigaltstack " + name + " size=1K"),
                        new Offer("Try an unknown flag", "sigaltstack " + name + " flags=4"),
                        new Offer("Put the previous stack back", "sigaltstack restore"))));
        return offers;
    }

    private static List<Offer> handlers(Step step) {
        List<Offer> offers = new ArrayList<>();
        for (Signal signal : USUAL) {
            offers.add(new Offer(signal + " on the alternate stack", "sigaction " + signal + " SA_ONSTACK SA_SIGINFO"));
            offers.add(new Offer(signal + " on the current stack", "sigaction " + signal + " SA_SIGINFO"));
            if (step.process().action(signal).catches()) {
                offers.add(new Offer(signal + " back to its default", "sigaction " + signal + " default"));
            }
        }
        offers.add(new Offer("Ignore SIGUSR1", "sigaction SIGUSR1 ignore"));
        return offers;
    }

    private static List<Offer> raises(Step step) {
        List<Offer> offers = new ArrayList<>();
        signals(step)
                .forEach(signal -> offers.add(new Offer(
                        signal
                                + (step.process().action(signal).catches()
                                        ? ", to its handler"
                                        : ", which has no handler"),
                        "raise " + signal)));
        if (!step.process().action(Signal.USR1).catches()) {
            offers.addFirst(new Offer(
                    "SIGUSR1, with a new SA_ONSTACK handler",
                    "sigaction SIGUSR1 SA_ONSTACK SA_SIGINFO",
                    "raise SIGUSR1"));
        }
        offers.add(new Offer("A real fault: write through NULL", "fault"));
        offers.add(new Offer("SIGKILL, which cannot be caught", "raise SIGKILL"));
        return offers;
    }

    private static List<Offer> threads(Step step) {
        List<String> names = threadNames(step);
        ThreadInfo current = step.thread().info();
        String fresh = "t" + (names.size() + 1);
        List<Offer> offers = new ArrayList<>();
        names.stream()
                .filter(name -> !name.equals(current.name()) && !name.equals(current.carries()))
                .forEach(name -> offers.add(new Offer("Go on in " + name, "thread " + name)));
        offers.add(new Offer("Start a thread", "thread " + fresh));
        offers.add(
                current.carries() == null
                        ? new Offer("Start a Java virtual thread", "thread " + fresh + " virtual")
                        : new Offer("Move to another carrier", "yield"));
        offers.add(new Offer("Fork a child", "fork"));
        offers.add(new Offer("Fork a child that calls exec", "exec"));
        return offers;
    }
}
