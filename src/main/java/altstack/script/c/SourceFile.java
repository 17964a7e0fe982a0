package altstack.script.c;

import static java.util.stream.Collectors.joining;

import altstack.recording.Assets;
import altstack.script.Command;
import altstack.script.c.Listing.Line;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/// Lays the functions of a program out as a file, with the helpers and variables that they mention.
final class SourceFile {
    private static final String BUILD = "gcc -g -pthread -fstack-clash-protection -Wl,-z,now";

    /// The headers that a program needs only if it has one of these words.
    private static final Map<String, String> OPTIONAL_HEADERS = Map.ofEntries(
            Map.entry("assert.h", "assert"),
            Map.entry("errno.h", "errno"),
            Map.entry("fcntl.h", "O_RDONLY"),
            Map.entry("pthread.h", "pthread_\\w+"),
            Map.entry("semaphore.h", "sem_t"),
            Map.entry("setjmp.h", "sigjmp_buf"),
            Map.entry("stdbool.h", "bool"),
            Map.entry("stdint.h", "uintptr_t"),
            Map.entry("sys/mman.h", "mmap"),
            Map.entry("sys/resource.h", "setrlimit"),
            Map.entry("sys/syscall.h", "SYS_\\w+"),
            Map.entry("sys/wait.h", "waitpid"),
            Map.entry("time.h", "nanosleep"));

    /// The function for one `call` or `lock`.
    ///
    /// @param opening the statements that come before the body
    private record Work(String name, List<String> opening, int line, Block body) {}

    private final String title;
    private final Set<String> withInfo;
    private final Block main = new Block();
    private final Map<String, List<Block>> handlers = new LinkedHashMap<>();
    private final Map<String, Block> threads = new LinkedHashMap<>();
    private final List<Work> works = new ArrayList<>();
    private final List<Line> code = new ArrayList<>();
    private final Map<String, Block> companions = new LinkedHashMap<>();
    private final Map<String, Integer> namesUsed = new HashMap<>();
    private boolean limitStack;
    private boolean startWithoutStack;

    SourceFile(String title, Set<String> withInfo) {
        this.title = title;
        this.withInfo = withInfo;
    }

    /// The name of the semaphore that a thread waits on until it is its turn to run.
    static String turn(String thread) {
        return CText.identifier("turn_of_", thread);
    }

    static String threadFunction(String thread) {
        return CText.identifier("run_", thread);
    }

    Block main() {
        return main;
    }

    /// A handler's blocks, one for each time that it runs, in the order in which they begin.
    List<Block> handler(String name) {
        return handlers.computeIfAbsent(name, _ -> new ArrayList<>());
    }

    Block thread(String name) {
        return threads.computeIfAbsent(name, _ -> new Block());
    }

    static String companionFunction(String activity) {
        return "while_" + activity;
    }

    /// Adds the function for a `call`, and returns its name.
    ///
    /// @param size the size of its locals, as a C expression
    String work(Block body, String size, int line) {
        List<String> opening = List.of(
                "volatile char locals[" + size + "];",
                "for (size_t i = sizeof locals; i > 0; i--)",
                "    locals[i - 1] = 'w';");
        works.add(new Work(unusedName("work"), opening, line, body));
        return works.getLast().name();
    }

    /// Adds the function for a `lock`, and returns its name.
    String withLock(Block body, int line) {
        body.holdsLock = true;
        works.add(new Work(unusedName("with_lock"), List.of("pthread_mutex_lock(&the_lock);"), line, body));
        return works.getLast().name();
    }

    /// Adds a companion thread, which takes the script's steps during a `read` or a `spin`. Returns the name of the
    /// variable that it shares with the busy thread.
    String companion(Block body, String name) {
        String variable = unusedName(name);
        body.activity = variable;
        companions.put(variable, body);
        return variable;
    }

    private String unusedName(String name) {
        int uses = namesUsed.merge(name, 1, Integer::sum);
        return uses == 1 ? name : name + uses;
    }

    void startWithoutStack() {
        startWithoutStack = true;
    }

    void limitStack() {
        limitStack = true;
    }

    Listing assemble(Set<String> regions) {
        List<String> signatures = new ArrayList<>();
        writeMain();
        works.forEach(work -> signatures.add(writeWork(work)));
        handlers.forEach((name, visits) -> signatures.add(writeHandler(name, visits)));
        threads.forEach((name, body) -> signatures.add(writeThread(threadFunction(name), body)));
        companions.forEach((name, body) -> signatures.add(writeThread(companionFunction(name), body)));

        List<String> declarations =
                new ArrayList<>(variables(regions, codeOnly(code.stream().map(Line::text))));
        declarations.addAll(declarations.isEmpty() || signatures.isEmpty() ? List.of() : List.of(""));
        signatures.forEach(signature -> declarations.add(signature + ";"));

        List<Line> all = new ArrayList<>();
        Stream.of(
                        Stream.of(CText.comment(title.isEmpty() ? "A script of the AltStack lab, in C." : title)),
                        Stream.of("/* Build: " + BUILD + " */"),
                        helpers(codeOnly(Stream.concat(
                                        declarations.stream(), code.stream().map(Line::text))))
                                .lines(),
                        declarations.stream())
                .flatMap(lines -> lines)
                .forEach(text -> all.add(new Line(text, 0)));
        all.addAll(declarations.isEmpty() ? code.subList(1, code.size()) : code);
        return new Listing(List.copyOf(all));
    }

    private void writeMain() {
        boolean execs = codeOnly(
                        allBlocks().flatMap(block -> block.lines().stream()).map(Line::text))
                .contains("stack_of_child(true)");
        open(execs ? "int main(int argc, char **argv)" : "int main(void)", 0);
        if (execs) {
            plain("    if (argc > 1 && strcmp(argv[1], \"report\") == 0)", "        return tell_parent();");
        }
        if (limitStack) {
            plain("    limit_main_stack();");
        }
        if (startWithoutStack) {
            plain("    start_without_stack();");
        }
        if (!threads.isEmpty()) {
            plain("    sem_init(&" + turn(Command.UseThread.MAIN) + ", 0, 0);");
        }
        body(main, 1);
        plain("    return EXIT_SUCCESS;", "}");
    }

    private Stream<Block> allBlocks() {
        return Stream.of(
                        Stream.of(main),
                        works.stream().map(Work::body),
                        handlers.values().stream().flatMap(List::stream),
                        threads.values().stream())
                .flatMap(blocks -> blocks);
    }

    private String writeWork(Work work) {
        String signature = open("static void " + work.name() + "(void)", work.line());
        for (String text : work.opening()) {
            code.add(new Line(text, work.line()).indented());
        }
        body(work.body(), 1);
        plain("}");
        return signature;
    }

    private String writeHandler(String name, List<Block> visits) {
        boolean info = withInfo.contains(name);
        String signature =
                open("static void " + name + (info ? "(int sig, siginfo_t *info, void *context)" : "(int sig)"), 0);
        plain(info ? "    (void)sig, (void)info, (void)context;" : "    (void)sig;");
        if (visits.size() > 1) {
            plain("    static volatile sig_atomic_t visits;", "    int visit = ++visits;");
            for (int visit = 1; visit <= visits.size(); visit++) {
                plain("    " + (visit > 1 ? "} else " : "") + "if (visit == " + visit + ") {");
                body(visits.get(visit - 1), 2);
            }
            plain("    }");
        } else {
            visits.forEach(visit -> body(visit, 1));
        }
        plain("}");
        return signature;
    }

    private String writeThread(String function, Block block) {
        String signature = open("static void *" + function + "(void *unused)", 0);
        body(block, 1);
        plain("    return unused;", "}");
        return signature;
    }

    private String open(String signature, int origin) {
        plain("");
        code.add(new Line(signature, origin));
        plain("{");
        return signature;
    }

    private void plain(String... texts) {
        Stream.of(texts).forEach(text -> code.add(new Line(text, 0)));
    }

    /// Writes a block, with blank lines around each command that takes more than one statement.
    private void body(Block block, int depth) {
        List<Line> lines = block.lines();
        for (int i = 0; i < lines.size(); i++) {
            Line line = lines.get(i);
            boolean startsGroup = i > 0 && lines.get(i - 1).origin() != line.origin();
            boolean nextIsLong = i + 1 < lines.size() && lines.get(i + 1).origin() == line.origin();
            boolean lastWasLong = i > 1
                    && lines.get(i - 2).origin() == lines.get(i - 1).origin()
                    && !line.text().startsWith("assert");
            if (startsGroup && (nextIsLong || lastWasLong)) {
                plain("");
            }
            code.add(depth == 1 ? line.indented() : line.indented().indented());
        }
    }

    private List<String> variables(Set<String> regions, String used) {
        String storage = threads.isEmpty() ? "static " : "static _Thread_local ";
        List<String> lines = new ArrayList<>();
        regions.forEach(name -> lines.add("static stack_t " + CText.region(name) + ";"));
        companions.keySet().forEach(name -> lines.add("static struct activity " + name + ";"));
        Stream.of("stack_t old", "stack_t now", "stack_t child", "int error", "sigjmp_buf landing")
                .filter(variable -> mentions(used, variable.substring(variable.indexOf(' ') + 1)))
                .forEach(variable -> lines.add(storage + variable + ";"));
        if (!threads.isEmpty()) {
            Stream.concat(Stream.of(Command.UseThread.MAIN), threads.keySet().stream())
                    .forEach(name -> lines.add("static sem_t " + turn(name) + ";"));
        }
        return lines;
    }

    /// The headers and the parts of `helpers.c` that a program needs. A part may use earlier ones, so
    /// they are looked at from last to first.
    private static String helpers(String program) {
        String[] parts = Assets.text("c/helpers.c").split("//: ", -1);
        String used = program;
        StringBuilder helpers = new StringBuilder();
        for (int i = parts.length - 1; !parts[i].startsWith("includes"); i--) {
            String[] part = parts[i].split("\n", 2);
            if (mentions(used, part[0])) {
                helpers.insert(0, part[1].strip() + "\n\n");
                used += codeOnly(part[1].lines());
            }
        }
        String all = used;
        return Assets.text("c/helpers.c")
                        .lines()
                        .filter(line -> line.startsWith("#include"))
                        .filter(line ->
                                mentions(all, OPTIONAL_HEADERS.getOrDefault(line.replaceAll(".*<|>", ""), "main")))
                        .collect(joining("\n", "", "\n\n"))
                + helpers;
    }

    private static boolean mentions(String code, String word) {
        return Pattern.compile("\\b" + word + "\\b").matcher(code).find();
    }

    /// The code without its strings and comments. Those hold the user's words, which must not be taken
    /// for the name of a helper or a variable.
    private static String codeOnly(Stream<String> lines) {
        return lines.collect(joining("\n")).replaceAll("(?s)\"(?:[^\"\\\\]++|\\\\.)*+\"|/\\*.*?\\*/", " ");
    }
}
