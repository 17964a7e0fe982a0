package altstack.tracer;

import altstack.linux.arch.Architecture;
import altstack.recording.Failures;
import altstack.tracer.symbols.Code;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// What the threads of one traced process share.
final class TracedProcess {
    final int pid;
    final TraceWide trace;
    final Code code;
    final ActionTable actions;
    final SignalPacer pacer;
    final Set<TracedThread> threads = new LinkedHashSet<>();
    final Fibers fibers = new Fibers();

    /// The memory that has been registered as an alternate stack, by its base.
    final Map<Long, RegisteredStack> stacks = new HashMap<>();

    private final Map<Long, String> names = new HashMap<>();

    /// False for a 32-bit program, and after an internal error. The process then runs on, and only its end is
    /// recorded.
    boolean observed = true;

    /// The thread whose last stop was about to end the process, and so is likely the cause of its end.
    @Nullable
    TracedThread lastToStop;

    TracedProcess(int pid, TraceWide trace, ActionTable actions, SignalPacer pacer) {
        this.pid = pid;
        this.trace = trace;
        this.actions = actions;
        this.pacer = pacer;
        code = new Code(trace.binaries);
    }

    /// Stops observing the process, because of a bug in the tracer.
    void giveUp(RuntimeException failure) {
        observed = false;
        trace.noteGap("The tracer lost track of process " + pid + ", which ran on unobserved: "
                + Failures.report(failure) + ".");
    }

    /// The name of the code at an address.
    String nameOf(TracedThread thread, long address) {
        String name = names.get(address);
        if (name == null) {
            name = Architecture.current()
                    .signalFrames()
                    .stubAt(thread.tracee, address)
                    .orElseGet(() -> thread.site(address).name());
            names.put(address, name);
        }
        return name;
    }

    /// Every handler that has been entered and not left, whether it is running or suspended.
    List<HandlerActivation> handlers() {
        List<HandlerActivation> all = new ArrayList<>();
        threads.forEach(thread -> all.addAll(thread.ownContext.handlers));
        fibers.withHandlers().forEach(context -> all.addAll(context.handlers));
        return all;
    }
}
