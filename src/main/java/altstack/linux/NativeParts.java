package altstack.linux;

import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;

/// Finds the compiled C parts, without loading any of them.
public final class NativeParts {
    public static final String LIBRARY = "libaltstack.so";

    /// Names another folder to look in.
    public static final String PROPERTY = "altstack.native";

    private NativeParts() {}

    /// The jar or the folder that holds AltStack's classes.
    public static Path classes() {
        try {
            return Path.of(NativeParts.class
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .toURI());
        } catch (URISyntaxException e) {
            throw new IllegalStateException("cannot tell where AltStack is installed", e);
        }
    }

    public static Path file(String name) {
        String folder = System.getProperty(PROPERTY);
        return (folder != null ? Path.of(folder) : classes().resolveSibling("native"))
                .resolve(name)
                .toAbsolutePath();
    }

    /// Why native code cannot run here, with the cure if there is one.
    public static Optional<String> obstacle() {
        String system = System.getProperty("os.name", "");
        String cpu = System.getProperty("os.arch", "");
        if (!system.equals("Linux") || !Set.of("amd64", "x86_64").contains(cpu)) {
            return Optional.of("live runs need Linux on x86-64, and this is " + system + " on " + cpu);
        }
        if (!Files.isRegularFile(file(LIBRARY))) {
            return Optional.of(file(LIBRARY) + " is missing. Install gcc and start ./altstack again to build it");
        }
        return Optional.empty();
    }
}
