package altstack.tracer.symbols;

/// A line of a source file, counted from 1.
record SourceLine(String path, int number) {}
