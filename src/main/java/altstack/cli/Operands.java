package altstack.cli;

/// The words that a subcommand takes besides its options.
///
/// @param synopsis how the help shows them
/// @param takesRest whether the first operand ends the options, so that every later word is an operand too
record Operands(String synopsis, int min, int max, boolean takesRest) {
    static final Operands NONE = new Operands("", 0, 0, false);

    static Operands one(String name) {
        return new Operands(name, 1, 1, false);
    }

    static Operands optional(String name) {
        return new Operands("[" + name + "]", 0, 1, false);
    }

    /// Another program with its own arguments, which may look like AltStack's options.
    static Operands commandLine(String synopsis) {
        return new Operands(synopsis, 1, Integer.MAX_VALUE, true);
    }
}
