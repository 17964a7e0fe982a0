package altstack.tracer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import altstack.recording.FileNames;
import altstack.recording.InputException;
import altstack.recording.Programs;
import altstack.recording.UnavailableException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// A C source compiled by gcc in a private folder, which lasts until this is closed.
public final class Compilation implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final int MAX_LOG = 1 << 16;

    private final Path folder;
    private final Path source;
    private final String log;
    private final boolean succeeded;

    private Compilation(Path folder, CSource text, Path compiler) throws IOException, InterruptedException {
        this.folder = folder;
        source = Files.writeString(
                folder.resolve(text.name().startsWith("-") ? "_" + text.name() : text.name()),
                text.tidied(),
                text.charset());
        List<String> command = new ArrayList<>(List.of(
                compiler.toString(),
                "-g",
                "-O0",
                "-Wall",
                "-pthread",
                "-fdiagnostics-color=never",
                "-fmax-errors=20",
                "-o",
                "program"));
        if (text.folder() != null) {
            command.addAll(List.of("-iquote", text.folder().toString()));
        }
        command.addAll(List.of("-x", "c", "./" + source.getFileName(), "-lm", "-ldl"));
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile());
        builder.environment().put("LC_ALL", "C");
        builder.environment().put("TMPDIR", folder.toString());
        Process gcc = builder.start();
        gcc.getOutputStream().close();
        boolean finished = gcc.waitFor(PATIENCE);
        if (!finished) {
            gcc.descendants().forEach(ProcessHandle::destroyForcibly);
            gcc.destroyForcibly().waitFor();
        }
        try (InputStream in = Files.newInputStream(folder.resolve("log"))) {
            log = finished
                    ? new String(in.readNBytes(MAX_LOG), UTF_8)
                            .replace("./" + source.getFileName(), text.name())
                            .replace(folder + "/", "")
                    : "gcc did not finish within a minute.";
        }
        succeeded = finished && gcc.exitValue() == 0;
    }

    public static Compilation of(CSource text) throws InputException, UnavailableException {
        Path compiler = Programs.find("gcc")
                .orElseThrow(() -> new UnavailableException(
                        "a C file needs gcc, which is missing. " + Programs.howToInstall("gcc libc6-dev")));
        Path folder = null;
        try {
            folder = Files.createTempDirectory("altstack-");
            return new Compilation(folder, text, compiler.toAbsolutePath());
        } catch (IOException e) {
            delete(folder);
            throw InputException.of(FileNames.path(text.name()), "compile", e);
        } catch (InterruptedException e) {
            delete(folder);
            Thread.currentThread().interrupt();
            throw new UnavailableException("the compiler was interrupted");
        }
    }

    /// All that gcc printed.
    public String log() {
        return log;
    }

    /// The errors and warnings, each with its line if it has one in this file.
    public List<InputException> problems() {
        String name = String.valueOf(source.getFileName());
        Pattern problem = Pattern.compile("(?:^|[ /])" + Pattern.quote(name)
                + ":(\\d{1,8}):(?:\\d+:)? ((?:fatal )?error: .*|warning: .*|undefined reference .*)");
        List<InputException> problems = log.lines()
                .map(problem::matcher)
                .filter(Matcher::find)
                .map(found -> new InputException(name, Integer.parseInt(found.group(1)), found.group(2)))
                .sorted(Comparator.comparing(each -> each.reason().startsWith("warning")))
                .collect(Collectors.toCollection(ArrayList::new));
        if (!succeeded && problems.stream().allMatch(each -> each.reason().startsWith("warning"))) {
            problems.addFirst(new InputException(
                    name,
                    0,
                    log.lines()
                            .filter(line -> line.matches(".*(error|undefined).*"))
                            .findFirst()
                            .orElse(log)));
        }
        return problems;
    }

    public Executable executable() throws InputException {
        if (!succeeded) {
            throw new InputException(String.valueOf(source.getFileName()), 0, "it does not compile.\n" + log.strip());
        }
        return new Executable(folder.resolve("program"), source);
    }

    public boolean succeeded() {
        return succeeded;
    }

    @Override
    public void close() {
        delete(folder);
    }

    private static void delete(@Nullable Path folder) {
        if (folder != null) {
            Stream.of(requireNonNullElse(folder.toFile().listFiles(), new File[0]))
                    .forEach(File::delete);
            folder.toFile().delete();
        }
    }
}
