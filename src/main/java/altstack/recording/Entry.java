package altstack.recording;

import java.util.List;
import org.jspecify.annotations.Nullable;

/// One line of a recording: an event, and the thread as it was afterwards.
///
/// @param line the line of the script that caused it, from 1, or 0
/// @param thread the kernel's id of the thread
/// @param state absent where nothing changed or nothing could be learned
/// @param wear the regions that were written to since the last entry
/// @param calls the functions that a traced thread was in, if that has changed
public record Entry(
        int line,
        int thread,
        Event event,
        @Nullable ThreadState state,
        List<Wear> wear,
        @Nullable Calls calls) {
    public Entry {
        wear = List.copyOf(wear);
    }

    public Entry with(List<Wear> worn) {
        return new Entry(line, thread, event, state, worn, calls);
    }
}
