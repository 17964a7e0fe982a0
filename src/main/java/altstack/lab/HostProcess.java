package altstack.lab;

import static java.nio.charset.StandardCharsets.UTF_8;

import altstack.lab.host.Host;
import altstack.lab.host.Mailbox;
import altstack.linux.NativeParts;
import altstack.recording.Numbers;
import altstack.recording.Outcome;
import altstack.recording.Signal;
import altstack.recording.UnavailableException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/// The life of a host JVM: starting it, waiting for it, and making sure that it is gone.
final class HostProcess implements AutoCloseable {
    static final String STOPPED = "stopped by a signal";

    private static final Duration START_LIMIT = Duration.ofSeconds(60);
    private static final int POLL_MILLIS = 20;
    private static final int END_OF_STREAM = -1;

    private static final List<String> JVM_OPTIONS = List.of(
            // Interpreted, with one collector thread: then the JVM needs no signal of its own.
            "-Xrs",
            "-Xint",
            "-XX:+UseSerialGC",
            "-Xmx16m",
            "-Xss256k",
            "-XX:CompressedClassSpaceSize=32m",
            // No files, whatever happens, and nothing on the stream that carries the replies.
            "-XX:-UsePerfData",
            "-XX:+SuppressFatalErrorMessage",
            "-XX:-CreateCoredumpOnCrash",
            "-XX:+DisableAttachMechanism",
            "-Xlog:disable",
            "-XX:+DisplayVMOutputToStderr",
            // A host that waits needs no housekeeping, and so uses no CPU.
            "-XX:+IgnoreUnrecognizedVMOptions",
            "-XX:+UnlockDiagnosticVMOptions",
            "-XX:AsyncDeflationInterval=0",
            "-XX:ServiceThreadCleanupInterval=0",
            // A method handle would otherwise change the depth of its frames after 127 calls.
            "-Djava.lang.invoke.MethodHandle.CUSTOMIZE_THRESHOLD=-1",
            // A waiting virtual thread holds its carrier, and there must be one left to move to.
            "-Djdk.virtualThreadScheduler.parallelism=" + Mailbox.COUNT,
            "--enable-native-access=ALL-UNNAMED");

    /// The kernel kills a host when the *thread* that started it ends, so this one never does.
    private static final ExecutorService PARENT = Executors.newSingleThreadExecutor(
            Thread.ofPlatform().name("host-parent").daemon().factory());

    private final Process process;
    private final Duration patience;
    private final BlockingQueue<Integer> output = new LinkedBlockingQueue<>();

    /// @param patience how long a reply may take before the host counts as hung
    HostProcess(Duration patience, List<String> options) throws UnavailableException {
        this.patience = patience;
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(JVM_OPTIONS);
        command.addAll(options);
        command.addAll(List.of(
                "-cp",
                NativeParts.classes().toString(),
                Host.class.getName(),
                NativeParts.file(NativeParts.LIBRARY).toString()));
        ProcessBuilder builder = new ProcessBuilder(command);
        builder.environment()
                .keySet()
                .removeAll(Set.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS", "LD_PRELOAD"));
        try {
            process = PARENT.submit(builder::start).get();
        } catch (ExecutionException e) {
            throw new UnavailableException("the lab's process could not be started: " + e.getMessage());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new UnavailableException("the lab's start was interrupted");
        }
        Thread.ofPlatform().name("host-output").daemon().start(this::listen);
    }

    /// Where the build keeps the host's ahead-of-time cache. The JVM ignores one that is stale or missing.
    static Path cache() {
        return NativeParts.classes().resolveSibling("host.aot");
    }

    /// Lets the host exit by itself, which is when a JVM writes a cache.
    void awaitExit() throws IOException {
        process.getOutputStream().close();
        process.onExit().join();
    }

    private void listen() {
        try (InputStream in = process.getInputStream()) {
            for (int next = in.read(); next >= 0; next = in.read()) {
                output.add(next);
            }
            output.add(END_OF_STREAM);
        } catch (IOException e) {
            output.add(END_OF_STREAM);
        }
    }

    long pid() {
        return process.pid();
    }

    boolean isAlive() {
        return process.isAlive();
    }

    CompletableFuture<?> onExit() {
        return process.onExit();
    }

    /// The numbers on the host's first line.
    long[] greeting() {
        StringBuilder line = new StringBuilder();
        for (int next = await(START_LIMIT); next != '\n'; next = await(START_LIMIT)) {
            line.append((char) next);
        }
        return Arrays.stream(line.toString().split(" "))
                .mapToLong(Long::parseLong)
                .toArray();
    }

    /// Rings a worker's doorbell and waits for its reply.
    void exchange(int mailbox) {
        try {
            process.getOutputStream().write(mailbox);
            process.getOutputStream().flush();
        } catch (IOException e) {
            throw died();
        }
        await(patience);
    }

    /// Time is counted in polls, so that a laptop's sleep or a Ctrl-Z does not look like a hang.
    private int await(Duration limit) {
        try {
            for (long waited = 0; waited < limit.toMillis(); waited += POLL_MILLIS) {
                Integer next = output.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
                if (next != null && next != END_OF_STREAM) {
                    return next;
                } else if (next != null || !process.isAlive()) {
                    throw died();
                } else if (isStopped()) {
                    throw abandon(STOPPED);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw abandon("interrupted");
        }
        throw abandon("no answer within " + Numbers.counted(Math.max(1, limit.toSeconds()), "second"));
    }

    private boolean isStopped() {
        try {
            String stat = Files.readString(Path.of("/proc", Long.toString(pid()), "stat"));
            return stat.startsWith(") T", stat.lastIndexOf(')'));
        } catch (IOException e) {
            return false;
        }
    }

    /// Ends a host that cannot go on.
    HostDiedException abandon(String why) {
        close();
        return new HostDiedException(Outcome.stoppedBecause(why), "");
    }

    /// Java reports death by signal n as status 128 + n. The host never exits with such a status itself.
    private HostDiedException died() {
        try {
            if (!process.waitFor(patience)) {
                return abandon("it closed its connection to the lab");
            }
            int status = process.exitValue();
            String lastWords = new String(process.getErrorStream().readNBytes(300), UTF_8).strip();
            boolean killed = status > 128 && status <= 128 + Signal.LAST;
            return new HostDiedException(
                    killed ? Outcome.killedBy(new Signal(status - 128)) : Outcome.exited(status), lastWords);
        } catch (IOException e) {
            return abandon("its end could not be read: " + e.getMessage());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return abandon("interrupted");
        }
    }

    @Override
    public void close() {
        process.destroyForcibly();
    }
}
