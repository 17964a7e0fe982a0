package altstack.recording;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;

/// The files from `assets/`, which the build puts on the class path.
public final class Assets {
    private Assets() {}

    public static URL url(String path) {
        return requireNonNull(
                Assets.class.getResource("/altstack/assets/" + path), () -> path + " is not in this build");
    }

    public static byte[] bytes(String path) {
        try (InputStream in = url(path).openStream()) {
            return in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static String text(String path) {
        return new String(bytes(path), UTF_8).replace("\r\n", "\n");
    }
}
