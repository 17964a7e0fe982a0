package altstack.cli;

import altstack.analysis.Study;
import altstack.diagram.Theme;
import altstack.export.CourseSite;
import altstack.export.Exporter;
import altstack.export.Format;
import altstack.export.Screen;
import altstack.export.Storyboard;
import altstack.recording.InputException;
import altstack.recording.Texts;
import altstack.recording.UnavailableException;
import altstack.script.Input;
import altstack.script.Words;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "export", description = "Writes a run as a web page, a video, pictures, subtitles or C. It needs no display.")
final class ExportCommand implements Callable<Integer> {
    private static final String COURSE = "course";

    private final Terminal terminal;

    @Parameters(paramLabel = "INPUT", description = "A lesson, a script or a recording. \"course\" writes every lesson into a folder, as a site.")
    private String input = "";

    @Option(names = {"-o", "--output"}, required = true, paramLabel = "OUT", description = "Ends in .html, .mp4, .gif, .svg, .png, .vtt or .c.")
    private Path output = Path.of("");

    @Option(names = "--step", paramLabel = "N", description = "Only this step. A picture is otherwise of the key step.")
    private @Nullable Integer step;

    @Option(names = "--steps", paramLabel = "A-B|all", description = "These steps. Pictures get a file each.")
    private @Nullable String steps;

    @Option(names = "--caption", paramLabel = "N=TEXT", description = "Rewords the caption of step N. May be repeated.")
    private Map<Integer, String> captions = new TreeMap<>();

    @Option(names = "--size", paramLabel = "WxH", description = "In pixels. Default 1920x1080, and 960x540 for a GIF.")
    private @Nullable String size;

    @Option(names = "--theme", paramLabel = "T", description = "dark (the default), light or contrast.")
    private String theme = "dark";

    @Option(names = "--speed", paramLabel = "X", description = "How fast captions go by, from 0.25 to 8. Default 1.")
    private double speed = 1;

    private int percent = -1;

    ExportCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() throws InputException, UnavailableException {
        Theme colours = Theme.named(theme).orElseThrow(() -> Words.unknown(theme, "a theme", List.of("dark", "light", "contrast"), "Use dark, light or contrast."));
        if (!(speed >= 0.25 && speed <= 8) || (step != null && steps != null)) {
            throw new InputException("--speed must be from 0.25 to 8, and --step and --steps exclude each other.");
        }
        try {
            if (input.equalsIgnoreCase(COURSE) && !Files.isRegularFile(Path.of(input))) {
                CourseSite.write(output, colours, this::progress);
                return Exit.FINE;
            }
            Format format = Format.of(output);
            Screen screen = size == null ? Screen.usualFor(format, colours) : Screen.parse(size, colours);
            Outputs.refuseOverwriting(input, output);
            Storyboard story = chosen(Storyboard.of(Study.of(Runs.of(Input.named(input), terminal))).reworded(captions), format);
            new Exporter(story, screen, speed, this::progress).writeTo(output);
            return Exit.FINE;
        } finally {
            terminal.err().print(percent >= 0 ? "\n" : "");
            terminal.err().flush();
        }
    }

    private Storyboard chosen(Storyboard whole, Format format) throws InputException {
        if (steps == null) {
            Integer only = step == null && format.isStill() ? Integer.valueOf(whole.keyStep()) : step;
            return only == null ? whole : whole.between(only, only);
        }
        Matcher range = Pattern.compile("(?i)all|(\\d{1,9})(?:-|–|\\.\\.)(\\d{1,9})?").matcher(steps.strip());
        if (!range.matches()) {
            throw new InputException("\"" + Texts.excerpt(steps) + "\" is not a range of steps. Write it like 3-9, 3- or all.");
        }
        return whole.between(range.group(1) == null ? 0 : Integer.parseInt(range.group(1)), range.group(2) == null ? whole.last() : Integer.parseInt(range.group(2)));
    }

    private void progress(double share) {
        int now = (int) (share * 100);
        if (terminal.interactive() && now != percent) {
            percent = now;
            terminal.err().print("\rExporting [" + "#".repeat(now / 4) + " ".repeat(25 - now / 4) + "] " + now + "%");
            terminal.err().flush();
        }
    }
}
