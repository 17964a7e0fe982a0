package altstack.recording;

/// The first line of a recording.
///
/// @param format the version of the file format
/// @param script the text that the entries' line numbers refer to
public record Header(int format, Machine machine, String title, String script) {
    public static final int FORMAT = 1;

    public Header(Machine machine, String title, String script) {
        this(FORMAT, machine, title, script);
    }
}
