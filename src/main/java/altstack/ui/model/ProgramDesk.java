package altstack.ui.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import altstack.recording.InputException;
import altstack.recording.Numbers;
import altstack.recording.ShellWords;
import altstack.recording.Texts;
import altstack.recording.UnavailableException;
import altstack.script.Gallery;
import altstack.tracer.CSource;
import altstack.tracer.Compilation;
import altstack.tracer.Launch;
import altstack.tracer.Tracer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import javafx.beans.binding.Bindings;
import javafx.beans.binding.BooleanBinding;
import javafx.beans.binding.BooleanExpression;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.ReadOnlyObjectWrapper;
import javafx.beans.property.ReadOnlyStringProperty;
import javafx.beans.property.ReadOnlyStringWrapper;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import org.jspecify.annotations.Nullable;

/// The user's own program: choosing or writing it, and tracing it when they say so.
public final class ProgramDesk implements AutoCloseable {
    private static final String UNTITLED = "program.c";

    private final Session session;
    private final Executor window;
    private final Background background;
    private final Editing editing;
    private final BooleanBinding waiting;
    private final BooleanProperty shown = new SimpleBooleanProperty();
    private final ReadOnlyStringWrapper name = new ReadOnlyStringWrapper("");
    private final StringProperty arguments = new SimpleStringProperty("");
    private final ReadOnlyStringWrapper output = new ReadOnlyStringWrapper("");
    private final ReadOnlyObjectWrapper<List<InputException>> problems = new ReadOnlyObjectWrapper<>(List.of());
    private final Map<Integer, Subject> subjects = new HashMap<>();
    private CSource source = new CSource(UNTITLED, "", UTF_8, null);
    private @Nullable Path executable;
    private @Nullable Tracer tracer;
    private int editions;

    /// What a run of this window was made from, and what it printed.
    private record Subject(
            String name, CSource source, @Nullable Path executable, String arguments, String printed) {}

    public ProgramDesk(Session session, Executor window) {
        this.session = session;
        this.window = window;
        background = new Background("program", window, session.messages());
        editing = new Editing(session.drafts());
        waiting = Bindings.createBooleanBinding(
                () -> shown.get() && (background.isBusy() || !session.run().isTraced()),
                shown,
                background.pendingProperty(),
                session.playback().momentProperty());
        session.playback().momentProperty().map(Moment::run).subscribe(this::follow);
    }

    /// The name, the editor and Run go with the run on show. A recording brings no program to run.
    private void follow(Run run) {
        subjects.keySet().retainAll(session.runs().stream().map(Run::id).toList());
        Subject subject = subjects.get(run.id());
        if (run.isTraced() && !background.isBusy()) {
            if (subject == null) {
                switchTo("");
                editing.end();
            } else if (!subject.name().equals(name.get())) {
                if (subject.executable() != null) {
                    open(subject.executable());
                } else {
                    take(subject.source(), true);
                }
                arguments.set(subject.arguments());
            }
            output.set(subject == null ? "" : subject.printed());
        }
        shown.set(run.isTraced());
    }

    /// Whether the window is about a program, and not about a script.
    public BooleanProperty shownProperty() {
        return shown;
    }

    /// Whether the program has no run to show, so that the session's run is an earlier one and is hidden.
    public BooleanExpression waitingProperty() {
        return waiting;
    }

    public ReadOnlyStringProperty nameProperty() {
        return name.getReadOnlyProperty();
    }

    public StringProperty argumentsProperty() {
        return arguments;
    }

    public ReadOnlyStringProperty outputProperty() {
        return output.getReadOnlyProperty();
    }

    /// What the compiler said last time.
    public ReadOnlyObjectProperty<List<InputException>> problemsProperty() {
        return problems.getReadOnlyProperty();
    }

    /// Open for a C file, and closed for an executable.
    public Editing editing() {
        return editing;
    }

    public Background background() {
        return background;
    }

    public void show() {
        if (name.get().isEmpty() && !session.run().isTraced()) {
            openExample(Gallery.broken("overrun"));
        }
        shown.set(true);
    }

    public void openExample(String file) {
        take(new CSource(file, Gallery.text(file), UTF_8, null), true);
    }

    public void writeNew() {
        take(
                new CSource(
                        UNTITLED,
                        "#include <signal.h>\n#include <stdio.h>\n\nint main(void)\n{\n    return 0;\n}\n",
                        UTF_8,
                        null),
                true);
    }

    void restore(String file, String text) {
        take(new CSource(file, text, UTF_8, null), false);
    }

    void open(Path file) {
        if (CSource.isNamed(file.toString())) {
            session.lab().run(() -> CSource.read(file), read -> take(read, true));
        } else {
            switchTo(String.valueOf(file.getFileName()));
            executable = file.toAbsolutePath();
            editing.end();
        }
    }

    private void take(CSource next, boolean saved) {
        switchTo(next.name());
        executable = null;
        source = next;
        editing.begin(++editions + "-" + draftName(next), saved ? next.text() : "", next.text());
    }

    private static String draftName(CSource text) {
        return text.name().matches("[\\w .+-]{1,80}\\.c") ? text.name() : UNTITLED;
    }

    private void switchTo(String next) {
        if (editing.isChanged()) {
            session.messages()
                    .inform("Your unsaved edits to " + name.get() + " are kept under " + Recovery.WHERE + ".");
        }
        name.set("");
        name.set(next);
        arguments.set("");
        problems.set(List.of());
        shown.set(true);
    }

    /// The result of pressing Run. There is no run if the program did not compile.
    private record Attempt(@Nullable Run run, List<InputException> problems) {}

    public void run() {
        if (background.isBusy() || name.get().isEmpty()) {
            return;
        }
        OutputTail tail = new OutputTail(text -> window.execute(() -> output.set(text)));
        Path program = executable;
        CSource text = source.withText(editing.textProperty().get());
        String title = name.get();
        String words = arguments.get();
        Tracer next;
        try {
            List<String> command = new ArrayList<>(List.of(program != null ? program.toString() : text.name()));
            command.addAll(ShellWords.split(words));
            next = new Tracer(Launch.of(command).capturing(tail::add));
        } catch (InputException e) {
            session.messages().complain(e);
            return;
        }
        tracer = next;
        output.set("");
        problems.set(List.of());
        session.messages().clear();
        background.run(
                () -> program != null ? new Attempt(traced(next.run()), List.of()) : compileAndTrace(next, text),
                attempt -> finished(attempt, new Subject(title, text, program, words, tail.text())));
    }

    private static Attempt compileAndTrace(Tracer tracer, CSource text) throws InputException, UnavailableException {
        Tracer.requireSupport();
        try (Compilation compilation = Compilation.of(text)) {
            return new Attempt(
                    compilation.succeeded() ? traced(tracer.run(compilation.executable())) : null,
                    compilation.problems());
        }
    }

    private static Run traced(Tracer.Trace trace) {
        return Run.of(trace.recording().header().title(), Run.Origin.LIVE, null, trace.recording());
    }

    /// Traces an example for a comparison, without disturbing what is in the editor.
    void traceExample(String file, Consumer<Run> then) {
        Tracer other = new Tracer(Launch.of(List.of(file)).capturing(_ -> {}));
        background.run(
                () -> compileAndTrace(other, new CSource(file, Gallery.text(file), UTF_8, null)),
                attempt -> Optional.ofNullable(attempt.run()).ifPresent(then));
    }

    private void finished(Attempt attempt, Subject subject) {
        problems.set(attempt.problems());
        Run run = attempt.run();
        if (run != null) {
            subjects.put(run.id(), subject);
            session.adopt(new Bench.Result(run, null), run.storyboard().keyStep());
            output.set(subject.printed());
            attempt.problems().stream()
                    .findFirst()
                    .ifPresent(first -> session.messages()
                            .inform("gcc has "
                                    + Numbers.counted(attempt.problems().size(), "warning")
                                    + ", marked under Edit. Line " + first.line() + ": "
                                    + Texts.printable(first.reason().replaceFirst("^warning: ", ""))));
        }
    }

    public void stop() {
        if (tracer != null) {
            tracer.stop("it was stopped with the Stop button");
        }
    }

    @Override
    public void close() {
        stop();
        background.close();
    }
}
