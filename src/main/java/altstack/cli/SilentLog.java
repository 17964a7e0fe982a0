package altstack.cli;

/// A configuration of `java.util.logging` with no handlers, in place of the JDK's, which prints warnings.
///
/// The JDK makes an instance of this class, which must therefore be public, when something first asks for a logger.
/// Until then the logging classes are not even loaded. [DebugLog] adds the only handler.
public final class SilentLog {
    public SilentLog() {}

    /// Must be called before anything asks for a logger.
    static void install() {
        System.setProperty("java.util.logging.config.class", SilentLog.class.getName());
    }
}
