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

    Arguments parse(List<String> words) throws InputException {
        boolean takesRest = operands.contains("…");
        try {
            Arguments arguments = new Arguments(DefaultParser.builder()
                    .setAllowPartialMatching(false)
                    .setStripLeadingAndTrailingQuotes(false)
                    .get()
                    .parse(
                            new Options().addOptions(options).addOption("h", "help", false, ""),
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
                options.getOptions().stream()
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
        terminal.print(
                ("Usage: altstack " + name + (options.getOptions().isEmpty() ? " " : " [OPTIONS] ") + operands).strip()
                        + "\n");
        terminal.paragraph("", summary);
        terminal.print("");
        for (Option option : options.getOptions()) {
            String spelling = (option.getOpt() == null ? "" : "-" + option.getOpt() + ", ") + "--" + option.getLongOpt()
                    + (option.hasArg() ? " " + option.getArgName() : "");
            terminal.paragraph("  %-22s".formatted(spelling), option.getDescription());
        }
    }
}
