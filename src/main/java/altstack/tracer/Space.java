package altstack.tracer;

import altstack.linux.Amd64;
import altstack.recording.Action;
import altstack.recording.Frame;
import altstack.recording.Region;
import altstack.recording.Signal;
import altstack.tracer.symbols.Binaries;
import altstack.tracer.symbols.Code;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// What the threads of one traced process share.
final class Space {
    final int pid;
    final Code code;
    final Set<Task> tasks = new LinkedHashSet<>();
    final Map<Signal, Action> actions = new HashMap<>();

    /// The regions that have been registered, by their base.
    final Map<Long, Region> regions = new HashMap<>();

    /// For a region that is a local variable, the frame that it is part of.
    final Map<Long, Frame> owners = new HashMap<>();

    final Map<Long, String> names = new HashMap<>();
    final Map<Long, Amd64.Instruction> instructions = new HashMap<>();

    /// A 32-bit program, which is let run but not understood.
    boolean opaque;

    /// The thread that was last given a signal or called `exit_group`, and so is likely the cause of the end.
    @Nullable
    Task lastActive;

    Space(int pid, Binaries binaries) {
        this.pid = pid;
        this.code = new Code(binaries);
    }

    Action action(Signal signal) {
        Action action = actions.get(signal);
        return action != null ? action : Action.byDefault(signal);
    }

    void inherit(Space parent) {
        actions.putAll(parent.actions);
        regions.putAll(parent.regions);
        owners.putAll(parent.owners);
    }
}
