package altstack.recording;

import java.nio.file.Path;
import java.util.Map;

/// AltStack's folders in a user's home, as the XDG Base Directory Specification places them.
public final class XdgFolders {
    private XdgFolders() {}

    /// The folder for settings.
    public static Path config(Map<String, String> environment) {
        return folder(environment, "XDG_CONFIG_HOME", ".config");
    }

    /// The folder for progress, drafts and the stack traces of internal errors.
    public static Path state(Map<String, String> environment) {
        return folder(environment, "XDG_STATE_HOME", ".local/state");
    }

    private static Path folder(Map<String, String> environment, String variable, String belowHome) {
        Path home = Path.of(environment.getOrDefault("HOME", System.getProperty("user.home")));
        Path named = Path.of(environment.getOrDefault(variable, ""));
        // The specification says that a relative path in the variable is to be ignored.
        return (named.isAbsolute() ? named : home.resolve(belowHome)).resolve("altstack");
    }
}
