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

/// What the user gave a subcommand.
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

    /// The last value, if it was given more than once.
    Optional<String> text(String option) {
        return all(option).stream().reduce((_, later) -> later);
    }

    @Nullable
    Path path(String option) throws InputException {
        return has(option) ? FileNames.path(all(option).getLast()) : null;
    }

    int integer(String option, int otherwise, int least, int most) throws InputException {
        return (int) number(option, "\\d+", otherwise, least, most);
    }

    double decimal(String option, double otherwise, double least, double most) throws InputException {
        return number(option, "\\d*\\.?\\d+", otherwise, least, most);
    }

    private double number(String option, String form, double otherwise, double least, double most)
            throws InputException {
        String text = text(option).orElse(null);
        double value = text == null ? otherwise : text.matches(form) ? Double.parseDouble(text) : Double.NaN;
        if (!(value >= least && value <= most)) {
            throw new InputException("--" + option + " takes a number from " + Numbers.plain(least) + " to "
                    + Numbers.plain(most) + ", not \"" + Texts.excerpt(String.valueOf(text)) + "\".");
        }
        return value;
    }
}
