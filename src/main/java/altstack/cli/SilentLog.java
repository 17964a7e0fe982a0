package altstack.cli;

/// A configuration of `java.util.logging` with no handlers, in place of the JDK's, which prints warnings.
///
/// The JDK makes an instance of this class when something first asks for a logger, so it must be public.
/// [DebugLog] selects it, and adds the only handler.
public final class SilentLog {}
