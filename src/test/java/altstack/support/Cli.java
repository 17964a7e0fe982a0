package altstack.support;

import altstack.cli.InProcess;
import altstack.cli.Main;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.stream.Stream;

/// The command line, run inside the test's JVM.
public final class Cli {
    private Cli() {}

    public static Shell.Result run(Object... args) {
        return InProcess.run(Stream.of(args).map(Object::toString).toArray(String[]::new));
    }

    /// In a JVM of its own, with no display.
    public static ProcessBuilder process(Object... args) {
        ProcessBuilder builder = Shell.java(Main.class, args);
        builder.environment().remove("DISPLAY");
        return builder;
    }

    public static JsonNode json(Shell.Result result) {
        try {
            return new ObjectMapper()
                    .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                    .readTree(result.out());
        } catch (IOException e) {
            throw new AssertionError(result.toString(), e);
        }
    }
}
