package altstack.cli;

import altstack.recording.InputException;
import altstack.recording.UnavailableException;

/// One of the things that can follow `altstack`.
interface Subcommand {
    Usage usage();

    /// @return the exit status
    int run(Arguments arguments) throws InputException, UnavailableException;
}
