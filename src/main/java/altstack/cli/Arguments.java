package altstack.cli;

import altstack.recording.FileNames;
import altstack.recording.InputException;
import altstack.recording.Numbers;
import altstack.recording.Texts;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.apache.commons.cli.CommandLine;
import org.jspecify.annotations.Nullable;

/// The parsed operands and options of a subcommand.
record Arguments(CommandLine line) {

    List<String> operands() {
        return line.getArgList();
    }

    String operand() {
        return operands().getFirst();
    }

    boolean has(String option) {
        return line.hasOption(option);
    }

    List<String> all(String option) {
        return has(option) ? List.of(line.getOptionValues(option)) : List.of();
    }

    /// An option's value. If the option was given more than once, the last one counts.
    Optional<String> text(String option) {
        return all(option).stream().reduce((_, later) -> later);
    }

    @Nullable
    Path path(String option) throws InputException {
        return has(option) ? FileNames.path(all(option).getLast()) : null;
    }

    int integer(String option, int defaultValue, int min, int max) throws InputException {
        return (int) number(option, "\\d+", defaultValue, min, max);
    }

    double decimal(String option, double defaultValue, double min, double max) throws InputException {
        return number(option, "\\d*\\.?\\d+", defaultValue, min, max);
    }

    private double number(String option, String pattern, double defaultValue, double min, double max)
            throws InputException {
        String text = text(option).orElse(null);
        double value = text == null ? defaultValue : text.matches(pattern) ? Double.parseDouble(text) : Double.NaN;
        if (!(value >= min && value <= max)) {
            throw new InputException("--" + option + " takes a number from " + Numbers.plain(min) + " to "
                    + Numbers.plain(max) + ", not \"" + Texts.excerpt(String.valueOf(text)) + "\".");
        }
        return value;
    }
}
