package altstack.script.c;

import static java.util.stream.Collectors.joining;

import altstack.recording.Action;
import altstack.recording.Region;
import altstack.recording.Signal;
import altstack.recording.SignalSet;
import altstack.script.Claim;
import altstack.script.Command;
import altstack.script.Condition;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// Writes the C statements for one command at a time. [CProgram] decides which function they go into.
final class Statements {
    private final Map<String, Region.Kind> regions = new LinkedHashMap<>();
    private final Set<String> liveRegions = new HashSet<>();
    private final Set<Signal> mentioned = new TreeSet<>();
    private final Set<String> withInfo;

    /// The C variable in which the last command left a `stack_t`, or null if it left none.
    private @Nullable String reported;

    /// Whether the last command set the C variable `error`.
    private boolean setError;

    /// @param withInfo the handlers that take three arguments
    Statements(Set<String> withInfo) {
        this.withInfo = withInfo;
    }

    Set<String> regions() {
        return regions.keySet();
    }

    void write(Command.Deed deed, Block block, int line) {
        reported = null;
        setError = false;
        switch (deed) {
            case Command.Alloc alloc -> alloc(alloc, block, line);
            case Command.Free(String name) -> {
                String stack = CText.region(name);
                liveRegions.remove(name);
                block.add(
                        line,
                        regions.get(name) == Region.Kind.MALLOC
                                ? "free(" + stack + ".ss_sp);"
                                : "munmap(" + stack + ".ss_sp, " + stack + ".ss_size);");
            }
            case Command.SetStack set -> setStack(set, block, line);
            case Command.SetAction(Action action) -> sigaction(action, block, line);
            case Command.Mask(boolean blocks, SignalSet signals) -> {
                String set = block.unusedName("set");
                block.add(line, "sigset_t " + set + ";");
                fill(set, signals, block, line);
                block.add(line, "pthread_sigmask(" + (blocks ? "SIG_BLOCK" : "SIG_UNBLOCK") + ", &" + set + ", NULL);");
            }
            case Command.Raise(Signal signal) -> {
                mentioned.add(signal);
                block.add(line, "raise(" + CText.signal(signal) + ");");
            }
            case Command.Send(Signal signal, Integer value) ->
                send(value == null ? "send_signal" : "queue_signal", signal, value, block, line);
            case Command.Timer(Signal signal) -> send("run_timer", signal, null, block, line);
            case Command.Plain plain -> plain(plain, block, line);
            case Command.Call _, Command.UseThread _ -> {
                // These need a new C function, which CProgram writes.
            }
        }
    }

    /// Notes that the last command ended a `read`, which has then set the C variable `error`.
    void readEnded() {
        setError = true;
    }

    private void send(String function, Signal signal, @Nullable Integer value, Block block, int line) {
        mentioned.add(signal);
        String thread = block.activity == null ? "this_thread()" : block.activity + ".thread";
        block.add(
                line,
                function + "(" + thread + ", " + CText.signal(signal) + (value == null ? "" : ", " + value) + ");");
    }

    private void plain(Command.Plain deed, Block block, int line) {
        switch (deed) {
            case DISABLE, RESTORE -> {
                String name = block.unusedName(deed == Command.Plain.DISABLE ? "off" : "previous");
                block.add(
                        line,
                        "stack_t " + name + " = "
                                + (deed == Command.Plain.DISABLE ? "{.ss_flags = SS_DISABLE};" : "old;"));
                sigaltstack("&" + name, "old", block, line);
            }
            case QUERY -> sigaltstack("NULL", "now", block, line);
            case OVERFLOW -> block.add(line, "recurse();");
            case FAULT -> block.add(line, "*nowhere = 1;");
            case RETURN -> {
                if (block.holdsLock) {
                    block.add(line, "pthread_mutex_unlock(&the_lock);");
                }
                block.add(line, "return;");
            }
            case FEED -> block.add(line, "feed(&" + block.activity + ");");
            case READ, SPIN, LOCK -> {
                // These need a new C function, which CProgram writes.
            }
            case LONGJMP -> block.add(line, "siglongjmp(landing, 1);");
            case FORK, EXEC -> {
                reported = "child";
                block.add(
                        line,
                        "child = stack_of_child(" + (deed == Command.Plain.EXEC) + "); /* " + deed.text() + " */");
            }
            case YIELD -> throw new IllegalArgumentException("C has no virtual threads");
        }
    }

    private void alloc(Command.Alloc alloc, Block block, int line) {
        String stack = CText.region(alloc.region());
        String size = CText.size(alloc.size());
        regions.put(alloc.region(), alloc.kind());
        liveRegions.add(alloc.region());
        switch (alloc.kind()) {
            case GUARDED -> block.add(line, stack + " = guarded_stack(" + size + ");");
            case UNGUARDED -> block.add(line, stack + " = unguarded_stack(" + size + ");");
            case MALLOC ->
                block.add(
                        line,
                        stack + ".ss_size = " + size + ";",
                        stack + ".ss_sp = malloc(" + stack + ".ss_size);",
                        "if (" + stack + ".ss_sp == NULL)",
                        "    die(\"malloc\");");
        }
    }

    private void setStack(Command.SetStack set, Block block, int line) {
        String stack = CText.region(set.region());
        if (set.size() != null || set.flags().bits() != 0) {
            String copy = block.unusedName("ss");
            block.add(line, "stack_t " + copy + " = " + stack + ";");
            if (set.size() != null) {
                block.add(line, copy + ".ss_size = " + CText.size(set.size()) + ";");
            }
            if (set.flags().bits() != 0) {
                block.add(line, copy + ".ss_flags = " + CText.flags(set.flags().toString()) + ";");
            }
            stack = copy;
        }
        sigaltstack("&" + stack, "old", block, line);
    }

    private void sigaltstack(String in, String out, Block block, int line) {
        block.add(line, "error = error_of(sigaltstack(" + in + ", &" + out + "));");
        reported = out;
        setError = true;
    }

    private void sigaction(Action action, Block block, int line) {
        String name = block.unusedName("action");
        String field = withInfo.contains(action.handler()) ? "sa_sigaction" : "sa_handler";
        mentioned.add(action.signal());
        block.add(line, "struct sigaction " + name + " = {." + field + " = " + action.handler() + "};");
        if (action.flags().bits() != 0) {
            block.add(line, name + ".sa_flags = " + CText.flags(action.flags().toString()) + ";");
        }
        fill(name + ".sa_mask", action.mask(), block, line);
        block.add(line, "error = error_of(sigaction(" + CText.signal(action.signal()) + ", &" + name + ", NULL));");
        setError = true;
    }

    private void fill(String set, SignalSet signals, Block block, int line) {
        block.add(line, "sigemptyset(&" + set + ");");
        for (Signal signal : signals.signals()) {
            mentioned.add(signal);
            block.add(line, "sigaddset(&" + set + ", " + CText.signal(signal) + ");");
        }
    }

    /// An assertion where C can check the condition, and a comment where it cannot.
    ///
    /// @param nearOverrun whether the stack pointer was near or past the end of its region
    String[] expect(Condition condition, boolean nearOverrun) {
        List<String> alternatives = new ArrayList<>();
        for (List<Claim> all : condition.alternatives()) {
            List<String> tests =
                    all.stream().map(claim -> test(claim, nearOverrun)).toList();
            if (tests.contains("")) {
                return CText.comment("Expected: " + condition + ".");
            }
            String joined = String.join(" && ", tests);
            alternatives.add(
                    condition.alternatives().size() > 1 && joined.contains("&&") ? "(" + joined + ")" : joined);
        }
        return new String[] {"assert(" + String.join(" || ", alternatives) + ");"};
    }

    /// The C expression that checks a claim, or an empty string if C cannot check it.
    private String test(Claim claim, boolean nearOverrun) {
        String value = claim.value();
        String stack = reported == null || reported.equals("old") ? "registered()" : reported;
        return switch (claim.subject()) {
            case ERRNO -> setError ? "error == " + (claim.equals(Claim.OK) ? "0" : value) : "";
            case FLAGS -> stack + ".ss_flags == " + (value.contains("|") ? "(" + CText.flags(value) + ")" : value);
            case REGISTERED -> points(stack, value);
            case OLD -> reported == null ? "" : points(reported, value);
            case STACK -> nearOverrun ? "" : any(regions.keySet().stream(), "runs_on", value.equals("alternate"));
            case NEIGHBOUR ->
                any(
                        regions.keySet().stream()
                                .filter(name ->
                                        regions.get(name) == Region.Kind.UNGUARDED && liveRegions.contains(name)),
                        "damaged_below",
                        value.equals("damaged"));
            case PENDING, BLOCKED -> members(claim);
            case KILLED, HANDLER, DEPTH, FRAMES, THREAD, QUEUED, VALUE -> "";
        };
    }

    private String points(String stack, String region) {
        if (region.equals(Claim.NONE)) {
            return stack + ".ss_size == 0";
        }
        return regions.containsKey(region) ? stack + ".ss_sp == " + CText.region(region) + ".ss_sp" : "";
    }

    private static String any(Stream<String> names, String function, boolean some) {
        List<String> tests = names.map(name -> (some ? "" : "!") + function + "(" + CText.region(name) + ")")
                .toList();
        return some && tests.size() > 1 ? "(" + String.join(" || ", tests) + ")" : String.join(" && ", tests);
    }

    private String members(Claim claim) {
        List<String> members = List.of(claim.value().split(" ", -1));
        String function = claim.subject() == Claim.Subject.PENDING ? "is_pending(" : "is_blocked(";
        return mentioned.stream()
                .map(signal -> (members.contains(signal.name()) ? "" : "!") + function + CText.signal(signal) + ")")
                .collect(joining(" && "));
    }
}
