package altstack.script.c;

import altstack.recording.Action;
import altstack.recording.ActionFlags;
import altstack.recording.Activity;
import altstack.recording.Continuation;
import altstack.recording.Entry;
import altstack.recording.Event.Called;
import altstack.recording.Event.Continued;
import altstack.recording.Event.Delivered;
import altstack.recording.Event.Jumped;
import altstack.recording.Event.Occupied;
import altstack.recording.Event.Returned;
import altstack.recording.InputException;
import altstack.recording.Numbers;
import altstack.recording.Recording;
import altstack.recording.Region;
import altstack.recording.Signal;
import altstack.recording.SignalSet;
import altstack.script.Command;
import altstack.script.Script;
import altstack.script.Size;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/// A script's commands as a few lines of C each, in the order in which they ran.
///
/// This is for reading beside the picture. It leaves out declarations, error checks and the script's words, so it
/// does not compile. [CProgram] writes the whole program.
public final class ShortC {
    private static final int MAX_INDENT = 4;

    /// A call or a handler that a thread is in. A comment names it before the first line that runs there.
    private static final class Function {
        private final String name;
        private boolean announced;

        Function(String name) {
            this.name = name;
        }
    }

    private final List<Listing.Line> lines = new ArrayList<>();
    private final Map<String, Region.Kind> regions = new HashMap<>();
    /// For each thread, the functions that it is in, innermost first.
    private final Map<String, Deque<Function>> stacks = new HashMap<>();
    /// For each thread, the reads and spins that have begun and not ended, innermost first.
    private final Map<String, Deque<Activity>> activities = new HashMap<>();

    private String thread = Command.UseThread.MAIN;
    /// Whether the C variable `sa` has flags, and a mask, that the next `sigaction` must not inherit.
    private boolean hasFlags;

    private boolean hasMask;

    private ShortC() {}

    /// @param askedAt the line of a question that is still open, or [Integer#MAX_VALUE]. The listing ends with the
    ///     command that it asks about, because what follows would give the answer away.
    /// @throws InputException if the recording's script cannot be parsed
    public static Listing of(Recording recording, int askedAt) throws InputException {
        Map<Integer, List<Entry>> byLine = recording.entries().stream().collect(Collectors.groupingBy(Entry::line));
        ShortC writer = new ShortC();
        for (Script.Line line : Script.parse("", recording.header().script()).lines()) {
            if (line.command() instanceof Command.Deed deed) {
                writer.write(deed, line.number());
                byLine.getOrDefault(line.number(), List.of()).forEach(writer::follow);
                if (line.number() > askedAt) {
                    break;
                }
            }
        }
        return new Listing(List.copyOf(writer.lines));
    }

    private void write(Command.Deed deed, int origin) {
        String indent = "  ".repeat(Math.min(stack().size(), MAX_INDENT));
        if (stack().peek() instanceof Function function && !function.announced) {
            function.announced = true;
            lines.add(new Listing.Line(indent + "// inside " + function.name, 0));
        } else if (stack().isEmpty() && !lines.isEmpty() && startsParagraph(deed)) {
            lines.add(new Listing.Line("", 0));
        }
        statements(deed).forEach(text -> lines.add(new Listing.Line(indent + text, origin)));
        if (deed instanceof Command.UseThread use) {
            thread = use.name();
        }
    }

    /// Registering a region belongs with making it, and a query with what it asks about.
    private static boolean startsParagraph(Command.Deed deed) {
        return !(deed instanceof Command.SetStack set && isPlain(set)) && deed != Command.Plain.QUERY;
    }

    private static boolean isPlain(Command.SetStack set) {
        return set.size() == null && set.flags().bits() == 0;
    }

    private List<String> statements(Command.Deed deed) {
        return switch (deed) {
            case Command.Alloc alloc -> alloc(alloc);
            case Command.Free(String name) ->
                List.of(
                        regions.get(name) == Region.Kind.MALLOC
                                ? "free(" + name + ".ss_sp);"
                                : "munmap(" + name + ".ss_sp, " + name + ".ss_size);");
            case Command.SetStack set -> setStack(set);
            case Command.SetAction(Action action) -> sigaction(action);
            case Command.Mask(boolean block, SignalSet signals) -> {
                List<String> text = fill("set", signals);
                text.add("pthread_sigmask(" + (block ? "SIG_BLOCK," : "SIG_UNBLOCK,"));
                text.add("                &set, NULL);");
                yield text;
            }
            case Command.Raise(Signal signal) -> List.of("raise(" + CText.signal(signal) + ");");
            case Command.Send(Signal signal, Integer value) ->
                List.of(
                        "// in another process" + (value == null ? "" : ", v = " + value),
                        value == null
                                ? "tgkill(pid, tid, " + CText.signal(signal) + ");"
                                : "sigqueue(pid, " + CText.signal(signal) + ", v);");
            case Command.Timer(Signal signal) -> List.of("// a timer sends " + signal);
            case Command.Call(Size size) ->
                List.of("work(); // " + (size.constant() == null ? Numbers.size(size.bytes()) : size));
            case Command.UseThread(String name, boolean virtual) ->
                stacks.containsKey(name)
                        ? List.of("// in thread " + name)
                        : virtual
                                ? List.of("// in Java's virtual thread " + name)
                                : List.of("pthread_create(&" + name + ", …);", "// in thread " + name);
            case Command.Plain plain -> plain(plain);
        };
    }

    private List<String> plain(Command.Plain command) {
        return switch (command) {
            case DISABLE -> List.of("ss.ss_flags = SS_DISABLE;", "sigaltstack(&ss, &old);");
            case RESTORE -> List.of("sigaltstack(&old, NULL);");
            case QUERY -> List.of("sigaltstack(NULL, &now);");
            case OVERFLOW -> List.of("recurse(); // without end");
            case FAULT -> List.of("*(int *)NULL = 1;");
            case RETURN -> List.of("return;");
            case LONGJMP -> List.of("siglongjmp(env, 1);");
            case FORK -> List.of("if (fork() == 0)", "  report_stack_and_exit();");
            case EXEC -> List.of("if (fork() == 0)", "  execv(\"report_stack\", argv);");
            case READ -> List.of("n = read(pipe_out, &byte, 1);");
            case SPIN -> List.of("while (!done) count++;");
            case FEED -> List.of("// in another thread", feedsRead() ? "write(pipe_in, \"x\", 1);" : "done = 1;");
            case LOCK -> List.of("with_lock(); // takes a mutex");
            case YIELD -> List.of("// Java moves it to a new carrier");
        };
    }

    private boolean feedsRead() {
        return activities().peek() == Activity.READ;
    }

    private List<String> alloc(Command.Alloc alloc) {
        String name = alloc.region();
        regions.put(name, alloc.kind());
        String memory = switch (alloc.kind()) {
            case GUARDED -> "mmap(…); // guarded";
            case UNGUARDED -> "mmap(…); // no guard";
            case MALLOC -> "malloc(" + name + ".ss_size);";
        };
        return List.of(name + ".ss_size = " + CText.size(alloc.size()) + ";", name + ".ss_sp = " + memory);
    }

    private static List<String> setStack(Command.SetStack set) {
        if (isPlain(set)) {
            return List.of("sigaltstack(&" + set.region() + ", &old);");
        }
        List<String> text = new ArrayList<>(List.of("ss = " + set.region() + ";"));
        if (set.size() != null) {
            text.add("ss.ss_size = " + CText.size(set.size()) + ";");
        }
        if (set.flags().bits() != 0) {
            text.add("ss.ss_flags = " + CText.flags(set.flags().toString()) + ";");
        }
        text.add("sigaltstack(&ss, &old);");
        return text;
    }

    private List<String> sigaction(Action action) {
        String field = action.catches() && action.flags().has(ActionFlags.SIGINFO) ? "sa_sigaction" : "sa_handler";
        List<String> text = new ArrayList<>(List.of("sa." + field + " = " + action.handler() + ";"));
        List<String> flags = action.flags().names();
        for (int i = 0; i < flags.size(); i++) {
            text.add(
                    (i == 0 ? "sa.sa_flags = " : "            | ") + flags.get(i) + (i == flags.size() - 1 ? ";" : ""));
        }
        if (flags.isEmpty() && hasFlags) {
            text.add("sa.sa_flags = 0;");
        }
        if (hasMask || !action.mask().isEmpty()) {
            text.addAll(fill("sa.sa_mask", action.mask()));
        }
        hasFlags = !flags.isEmpty();
        hasMask = !action.mask().isEmpty();
        text.add("sigaction(" + CText.signal(action.signal()) + ", &sa, NULL);");
        return text;
    }

    private static List<String> fill(String set, SignalSet signals) {
        List<String> text = new ArrayList<>(List.of("sigemptyset(&" + set + ");"));
        signals.signals().forEach(signal -> text.add("sigaddset(&" + set + ", " + CText.signal(signal) + ");"));
        return text;
    }

    /// Moves into and out of functions as the recorded thread did.
    private void follow(Entry entry) {
        switch (entry.event()) {
            case Called call -> stack().push(new Function(call.frame().callName()));
            case Delivered delivery ->
                stack().push(new Function(delivery.action().handler() + "()"));
            case Returned _ -> stack().poll();
            case Occupied occupied -> activities().push(occupied.activity());
            case Continued continued
            when continued.how() != Continuation.RESUMED -> activities().poll();
            case Jumped _ -> {
                stack().clear();
                activities().clear();
            }
            default -> {
                // The thread stays in the same function.
            }
        }
    }

    private Deque<Activity> activities() {
        return activities.computeIfAbsent(thread, _ -> new ArrayDeque<>());
    }

    private Deque<Function> stack() {
        return stacks.computeIfAbsent(thread, _ -> new ArrayDeque<>());
    }
}
