package altstack.script.c;

import static java.util.Objects.requireNonNull;

import altstack.recording.Action;
import altstack.recording.ActionFlags;
import altstack.recording.Activity;
import altstack.recording.Continuation;
import altstack.recording.Entry;
import altstack.recording.Event.ActionCall;
import altstack.recording.Event.Allocated;
import altstack.recording.Event.Called;
import altstack.recording.Event.Continued;
import altstack.recording.Event.Delivered;
import altstack.recording.Event.Ended;
import altstack.recording.Event.HandlerStarted;
import altstack.recording.Event.Jumped;
import altstack.recording.Event.Occupied;
import altstack.recording.Event.Overflowed;
import altstack.recording.Event.Returned;
import altstack.recording.Event.StackCall;
import altstack.recording.Frame;
import altstack.recording.InputException;
import altstack.recording.Outcome;
import altstack.recording.Recording;
import altstack.recording.Region;
import altstack.recording.Texts;
import altstack.script.Command;
import altstack.script.Condition;
import altstack.script.Script;
import altstack.script.Size;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/// Writes the C program for a script. It follows a recording of the script, and puts each command into
/// the function or handler that it ran in.
public final class CProgram {
    private static final String MAIN = Command.UseThread.MAIN;

    /// The C program's frames differ a little from the lab's. So when SP is within this many bytes of a
    /// region's base, or below it, the program cannot assert which stack it is on.
    private static final int FRAME_SIZE_MARGIN = 256;

    private final Script script;
    private final Recording recording;
    private final Statements statements;
    private final SourceFile file;

    /// For each thread, the blocks that it is in, innermost first.
    private final Map<String, Deque<Block>> stacks = new HashMap<>();

    private final List<Region> regions = new ArrayList<>();
    private String thread = MAIN;
    private long sp;
    private boolean ended;

    /// The block that the last `return` left.
    private Block left = new Block();

    /// Whether the main thread has changed its alternate stack yet.
    private boolean mainChangedStack;

    private CProgram(Script script, Recording recording) {
        this.script = script;
        this.recording = recording;
        Map<Boolean, Set<String>> handlers = recording.entries().stream()
                .<Action>mapMulti((entry, actions) -> {
                    if (entry.event() instanceof ActionCall call
                            && call.requested().catches()) {
                        actions.accept(call.requested());
                    }
                })
                .collect(Collectors.partitioningBy(
                        action -> action.flags().has(ActionFlags.SIGINFO),
                        Collectors.mapping(Action::handler, Collectors.toSet())));
        Set<String> withInfo = handlers.getOrDefault(true, Set.of());
        statements = new Statements(withInfo);
        file = new SourceFile(script.title(), withInfo);
        stacks.put(MAIN, new ArrayDeque<>(List.of(file.main())));
    }

    /// @throws InputException if C cannot say what the script does
    public static Listing of(Recording recording) throws InputException {
        if (recording.header().program() != null) {
            throw new InputException("this is a traced program and not a script, so there is nothing to turn into C.");
        }
        Script script = Script.parse("", recording.header().script());
        for (Script.Line line : script.lines()) {
            if (line.command() == Command.Plain.YIELD
                    || (line.command() instanceof Command.UseThread use && use.virtual())) {
                throw new InputException("this script uses a Java virtual thread, which has no counterpart in C.");
            }
        }
        return new CProgram(script, recording).write();
    }

    private Listing write() {
        Map<Integer, List<Entry>> byLine = recording.entries().stream().collect(Collectors.groupingBy(Entry::line));
        for (Script.Line line : script.lines()) {
            List<Entry> entries = byLine.getOrDefault(line.number(), List.of());
            if (entries.isEmpty() && line.command() instanceof Command.Deed) {
                break;
            }
            writeCommand(line.command(), line.number(), entries);
            entries.forEach(this::follow);
        }
        if (!ended && (!thread.equals(MAIN) || stack().size() > 1)) {
            block().add(0, "_exit(EXIT_SUCCESS); /* The script ends here. */");
        }
        return file.assemble(statements.regions());
    }

    private void writeCommand(Command command, int line, List<Entry> entries) {
        switch (command) {
            case Command.Deed deed -> writeAction(deed, line, entries);
            case Command.Expect(Condition condition) -> {
                boolean nearOverrun = regions.stream()
                        .anyMatch(region -> region.reach().contains(sp)
                                && sp < region.range().base() + FRAME_SIZE_MARGIN);
                // A companion thread cannot check the state of the thread that it runs beside.
                block().add(
                                line,
                                ended || block().activity != null
                                        ? CText.comment("Expected: " + condition + ".")
                                        : statements.expect(condition, nearOverrun));
            }
            case Command.Prose(Command.Prose.Kind kind, String words) -> {
                if (kind != Command.Prose.Kind.TITLE) {
                    block().add(
                                    line,
                                    kind == Command.Prose.Kind.ASK || ended ? CText.comment(words) : CText.say(words));
                }
            }
            case Command.Answer _ -> {
                // A C program cannot offer choices, so it has only the question, as a comment.
            }
        }
    }

    private void writeAction(Command.Deed deed, int line, List<Entry> entries) {
        Block block = block();
        statements.write(deed, block, line);
        if (deed instanceof Command.SetAction(Action action) && action.catches()) {
            file.handler(action.handler());
        } else if (deed == Command.Plain.LONGJMP) {
            stack().getLast().addJumpTarget();
        } else if (deed instanceof Command.UseThread use) {
            switchThread(use.name(), block, line);
            return;
        } else if (deed instanceof Command.Call(Size size)) {
            Block body = new Block();
            String bytes = CText.size(size.on(recording.header().machine()) < 1 ? Size.of(1) : size);
            block.add(line, file.work(body, bytes, line) + "();");
            enterIfRecorded(body, entries);
        } else if (deed == Command.Plain.LOCK) {
            Block body = new Block();
            block.add(line, file.withLock(body, line) + "();");
            enterIfRecorded(body, entries);
        } else if (deed == Command.Plain.READ || deed == Command.Plain.SPIN) {
            writeActivity(deed == Command.Plain.READ ? Activity.READ : Activity.SPIN, line, entries);
        }
        block.markEntry();
    }

    /// A function that found no stack was never entered.
    private void enterIfRecorded(Block body, List<Entry> entries) {
        if (entries.stream().anyMatch(entry -> entry.event() instanceof Called || entry.event() instanceof Occupied)) {
            stack().push(body);
        }
    }

    private void writeActivity(Activity activity, int line, List<Entry> entries) {
        Block companion = new Block();
        String shared = file.companion(companion, activity == Activity.READ ? "reading" : "spinning");
        block().add(
                        line,
                        "start_companion(" + SourceFile.companionFunction(shared) + ", &" + shared + ");",
                        activity == Activity.READ
                                ? "error = error_of(read(" + shared + ".pipe[0], &" + shared + ".byte, 1));"
                                : "spin(&" + shared + ");");
        companion.add(line, awaitBusy(activity, companion));
        enterIfRecorded(companion, entries);
    }

    private static String awaitBusy(Activity activity, Block companion) {
        return (activity == Activity.READ ? "await_sleep(&" : "await_laps(&") + companion.activity + ");";
    }

    /// After a handler has returned to a `read` or a `spin` that goes on, it is the companion's turn again.
    private void resumeCompanion(Activity activity, int line) {
        left.addBeforeReturn("sem_post(&" + turn(thread) + ");");
        block().add(line, "wait_for(&" + turn(thread) + ");", awaitBusy(activity, block()));
    }

    /// The semaphore of whichever C thread takes the steps of that thread of the script just now.
    private String turn(String name) {
        String activity = requireNonNull(stacks.get(name)).element().activity;
        return activity == null ? SourceFile.turn(name) : activity + ".turn";
    }

    private void switchThread(String name, Block block, int line) {
        if (name.equals(thread)) {
            return;
        }
        if (stacks.containsKey(name)) {
            block.add(line, "sem_post(&" + turn(name) + ");");
        } else {
            stacks.put(name, new ArrayDeque<>(List.of(file.thread(name))));
            block.add(line, "start_thread(" + SourceFile.threadFunction(name) + ", &" + SourceFile.turn(name) + ");");
        }
        block.add(line, "wait_for(&" + turn(thread) + ");");
        thread = name;
    }

    /// Moves into and out of blocks as the recorded thread did.
    private void follow(Entry entry) {
        sp = entry.state() == null ? sp : entry.state().sp();
        switch (entry.event()) {
            case Allocated(Region region) -> regions.add(region);
            case Delivered delivery -> {
                stack().push(new Block());
                if (delivery.handler() != null) {
                    file.handler(delivery.action().signal().labHandler()).add(block());
                }
            }
            case HandlerStarted(Frame handler)
            when handler.function().matches("on_\\w+") ->
                file.handler(handler.function()).add(block());
            case Returned _ when stack().size() > 1 -> left = stack().pop();
            case Continued(Activity activity, Continuation how)
            when stack().size() > 1 -> {
                if (how == Continuation.RESUMED) {
                    resumeCompanion(activity, entry.line());
                } else {
                    stack().pop();
                    if (activity == Activity.READ) {
                        statements.readEnded();
                    }
                }
            }
            case StackCall call
            when call.requested() != null && call.errno() == null && thread.equals(MAIN) && !mainChangedStack -> {
                // Only a first change that is made inside a handler depends on the flags that the program inherited.
                mainChangedStack = true;
                if (stack().size() > 1) {
                    file.startWithoutStack();
                }
            }
            case Jumped _ -> {
                while (stack().size() > 1) {
                    stack().pop();
                }
            }
            case Overflowed _ -> file.limitStack();
            case Ended(Outcome outcome, var _) -> {
                ended = true;
                block().add(entry.line(), CText.comment("Not reached: " + Texts.printable(outcome.toString()) + "."));
            }
            default -> {
                // The thread stays in the same block.
            }
        }
    }

    private Deque<Block> stack() {
        return requireNonNull(stacks.get(thread));
    }

    private Block block() {
        return stack().element();
    }
}
