package altstack.recording;

import altstack.recording.Event.Migrated;
import altstack.recording.Event.ThreadStarted;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/// A run, from its first thread to wherever it has got.
public record Recording(Header header, List<Entry> entries) {
    public Recording {
        entries = List.copyOf(entries);
        Set<Integer> threads = new HashSet<>();
        for (Entry entry : entries) {
            if (entry.event() instanceof ThreadStarted || (entry.event() instanceof Migrated && !threads.isEmpty())) {
                if (entry.state() == null) {
                    throw new IllegalArgumentException("thread " + entry.thread() + " starts without a state");
                }
                threads.add(entry.thread());
            } else if (!threads.contains(entry.thread())) {
                throw new IllegalArgumentException("thread " + entry.thread() + " acts before it has started");
            }
        }
        if (entries.isEmpty()) {
            throw new IllegalArgumentException("it holds no events");
        }
    }
}
