package altstack.cli;

import altstack.recording.InputException;
import altstack.recording.UnavailableException;

/// A subcommand of `altstack`, such as `run` or `export`.
interface Subcommand {
    Usage usage();

    /// @return the exit status
    int run(Arguments arguments) throws InputException, UnavailableException;
}
