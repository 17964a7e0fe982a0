package altstack.cli;

import altstack.recording.InputException;
import altstack.recording.Texts;
import altstack.script.Words;
import java.util.List;
import org.apache.commons.cli.DefaultParser;
import org.apache.commons.cli.MissingArgumentException;
import org.apache.commons.cli.Option;
import org.apache.commons.cli.Options;
import org.apache.commons.cli.ParseException;
import org.apache.commons.cli.UnrecognizedOptionException;

/// What a subcommand takes. It both parses the words and prints the help.
///
/// @param operands as the help shows them. In brackets it is optional, and with dots it takes all the rest.
record Usage(String name, String operands, String summary, Options options) {

    Usage(String name, String operands, String summary) {
        this(name, operands, summary, new Options());
    }

    Usage flag(String option, String help) {
        options.addOption(null, option, false, help);
        return this;
    }

    Usage option(String option, String value, String help) {
        options.addOption(Option.builder(option.equals("output") ? "o" : null)
                .longOpt(option)
                .hasArg()
                .argName(value)
                .desc(help)
                .get());
        return this;
    }

    private Options withCommonOptions() {
        return new Options()
                .addOptions(options)
                .addOption(null, "debug", false, "Prints a log, with stack traces, on standard error.");
    }

    Arguments parse(List<String> words) throws InputException {
        boolean takesRest = operands.contains("…");
        try {
            Arguments arguments = new Arguments(DefaultParser.builder()
                    .setAllowPartialMatching(false)
                    .setStripLeadingAndTrailingQuotes(false)
                    .get()
                    .parse(
                            withCommonOptions().addOption("h", "help", false, ""),
                            words.toArray(String[]::new),
                            takesRest));
            List<String> given = arguments.operands();
            if (takesRest
                    && !given.isEmpty()
                    && given.getFirst().startsWith("-")
                    && !words.subList(0, words.size() - given.size()).contains("--")) {
                throw unknown(given.getFirst());
            }
            if (given.isEmpty() && !operands.isEmpty() && !operands.startsWith("[") && !arguments.has("help")) {
                throw misuse("\"" + name + "\" needs " + operands + ".");
            }
            if (!takesRest && given.size() > (operands.isEmpty() ? 0 : 1)) {
                throw misuse("\"" + Texts.excerpt(given.getLast()) + "\" is a word too many.");
            }
            return arguments;
        } catch (UnrecognizedOptionException e) {
            throw unknown(e.getOption());
        } catch (MissingArgumentException e) {
            throw misuse("--" + e.getOption().getLongOpt() + " needs "
                    + e.getOption().getArgName() + ".");
        } catch (ParseException e) {
            throw misuse(e.getMessage() + ".");
        }
    }

    private InputException unknown(String option) {
        return Words.unknown(
                option,
                "an option of " + name,
                withCommonOptions().getOptions().stream()
                        .map(known -> "--" + known.getLongOpt())
                        .toList(),
                seeHelp());
    }

    InputException misuse(String what) {
        return new InputException(what + " " + seeHelp());
    }

    private String seeHelp() {
        return "See \"altstack " + name + " --help\".";
    }

    void print(Terminal terminal) {
        terminal.print(("Usage: altstack " + name + " [OPTIONS] " + operands).strip() + "\n");
        terminal.paragraph("", summary);
        terminal.print("");
        for (Option option : withCommonOptions().getOptions()) {
            String spelling = (option.getOpt() == null ? "" : "-" + option.getOpt() + ", ") + "--" + option.getLongOpt()
                    + (option.hasArg() ? " " + option.getArgName() : "");
            terminal.paragraph("  %-22s".formatted(spelling), option.getDescription());
        }
    }
}
