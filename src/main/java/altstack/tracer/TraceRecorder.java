package altstack.tracer;

import altstack.recording.Entry;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/// The entries of a trace, in the order in which things happened.
///
/// Some entries cannot be written at once: how deep a handler goes is known only when it has been left. Such an entry
/// reserves its place and is written later, once.
final class TraceRecorder {
    private final List<@Nullable Entry> entries = new ArrayList<>();

    void append(Entry entry) {
        entries.add(entry);
    }

    /// @return the place, for [#fill]
    int reserve() {
        entries.add(null);
        return entries.size() - 1;
    }

    void fill(int place, Entry entry) {
        if (entries.set(place, entry) != null) {
            throw new IllegalStateException("entry " + place + " was written twice");
        }
    }

    int size() {
        return entries.size();
    }

    /// A place that was never filled is left out, which happens only after an internal error.
    List<Entry> entries() {
        List<Entry> filled = new ArrayList<>(entries.size());
        for (Entry entry : entries) {
            if (entry != null) {
                filled.add(entry);
            }
        }
        return filled;
    }
}
