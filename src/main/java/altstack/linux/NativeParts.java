package altstack.linux;

import static java.util.Objects.requireNonNull;

import altstack.recording.ShellWords;
import altstack.recording.UnavailableException;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/// Finds the compiled C parts, without loading any of them.
public final class NativeParts {
    public static final String LIBRARY = "libaltstack.so";

    /// Names another folder to look in.
    public static final String PROPERTY = "altstack.native";

    private static final int OTHERS_WRITE = 0b10;
    private static final int GROUP_WRITES = 0b10_000;
    private static final int STICKY = 1 << 9;

    private NativeParts() {}

    /// The jar or the folder that holds AltStack's classes.
    public static Path classes() {
        try {
            // The class's code source would do, but a class from a moved ahead-of-time cache has none.
            String name = NativeParts.class.getName().replace('.', '/') + ".class";
            String url =
                    requireNonNull(NativeParts.class.getResource("/" + name)).toString();
            String root = url.substring(0, url.length() - name.length());
            return Path.of(new URI(root.replaceFirst("^jar:(.*)!/$", "$1")));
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

    /// @throws UnavailableException if native code cannot run here, with the cure if there is one
    public static void require() throws UnavailableException {
        if (obstacle().orElse(null) instanceof String obstacle) {
            throw new UnavailableException(obstacle);
        }
    }

    private static Optional<String> obstacle() {
        String system = System.getProperty("os.name", "");
        String cpu = System.getProperty("os.arch", "");
        if (!system.equals("Linux") || !Set.of("amd64", "x86_64").contains(cpu)) {
            return Optional.of("live runs need Linux on x86-64, and this is " + system + " on " + cpu);
        }
        if (!Files.isRegularFile(file(LIBRARY))) {
            return Optional.of(file(LIBRARY) + " is missing. Install gcc and start ./altstack again to build it");
        }
        try {
            return exposed(file(LIBRARY).toRealPath())
                    .map(path -> "another user can write to " + path
                            + ", so the native code there is not loaded. Run: chmod go-w "
                            + ShellWords.quote(path.toString()) + ", or install AltStack in a folder of your own");
        } catch (IOException e) {
            return Optional.of(file(LIBRARY) + " cannot be examined: " + e.getMessage());
        }
    }

    /// The first of the native parts, or of the folders above them, that someone else could change.
    /// Root is trusted, and so is whoever owns the Java code that is already running.
    private static Optional<Path> exposed(Path library) throws IOException {
        Set<String> trusted = new HashSet<>(List.of(
                "root",
                Files.getOwner(Path.of("/proc/self/")).getName(),
                Files.getOwner(classes()).getName()));
        List<Path> paths = new ArrayList<>();
        try (Stream<Path> parts = Files.list(library.getParent())) {
            parts.sorted().forEach(paths::add);
        }
        Stream.iterate(library.getParent(), Objects::nonNull, Path::getParent).forEach(paths::add);
        for (Path path : paths) {
            PosixFileAttributes about = Files.readAttributes(path, PosixFileAttributes.class);
            int mode = (int) Files.getAttribute(path, "unix:mode");
            // Many systems give each user a group of the same name, and make files writable for it.
            boolean shared = (mode & OTHERS_WRITE) != 0
                    || ((mode & GROUP_WRITES) != 0
                            && !trusted.contains(about.group().getName()));
            boolean sticky = (mode & STICKY) != 0 && about.isDirectory() && !path.equals(library.getParent());
            if ((shared && !sticky) || !trusted.contains(about.owner().getName())) {
                return Optional.of(path);
            }
        }
        return Optional.empty();
    }
}
