package altstack.support;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Properties;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import net.jqwik.api.lifecycle.AroundPropertyHook;
import net.jqwik.api.lifecycle.PropagationMode;
import net.jqwik.api.lifecycle.PropertyExecutionResult;
import net.jqwik.api.lifecycle.PropertyExecutor;
import net.jqwik.api.lifecycle.PropertyLifecycleContext;

/// Gives every jqwik property the default time-out of JUnit's tests, because jqwik has none of its own.
///
/// jqwik finds this class through `META-INF/services`.
public final class PropertyTimeout implements AroundPropertyHook {
    private static final String SECONDS_KEY = "junit.jupiter.execution.timeout.default";
    private static final Duration INTERRUPT_INTERVAL = Duration.ofSeconds(1);

    private final long seconds = configuredSeconds();

    private static long configuredSeconds() {
        try (InputStream file = PropertyTimeout.class.getResourceAsStream("/junit-platform.properties")) {
            Properties settings = new Properties();
            settings.load(file);
            return Long.parseLong(System.getProperty(SECONDS_KEY, settings.getProperty(SECONDS_KEY)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public PropagationMode propagateTo() {
        return PropagationMode.ALL_DESCENDANTS;
    }

    @Override
    public PropertyExecutionResult aroundProperty(PropertyLifecycleContext context, PropertyExecutor property) {
        Thread tested = Thread.currentThread();
        AtomicBoolean timedOut = new AtomicBoolean();
        PropertyExecutionResult result;
        try (ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor()) {
            // One interrupt is not enough: jqwik runs a failed property again to shrink it, and it may hang again.
            timer.scheduleWithFixedDelay(
                    () -> {
                        timedOut.set(true);
                        tested.interrupt();
                    },
                    seconds,
                    INTERRUPT_INTERVAL.toSeconds(),
                    TimeUnit.SECONDS);
            result = property.execute();
        }
        if (!timedOut.get()) {
            return result;
        }
        // The next property runs on this thread, and must not start out interrupted.
        Thread.interrupted();
        TimeoutException failure = new TimeoutException(context.label() + " timed out after " + seconds + " seconds");
        result.throwable().ifPresent(failure::addSuppressed);
        return result.mapToFailed(failure);
    }
}
