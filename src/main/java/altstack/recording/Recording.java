package altstack.recording;

import altstack.recording.Event.ThreadStarted;
import java.util.List;

/// A run, from its first thread to wherever it has got.
public record Recording(Header header, List<Entry> entries) {
    public static final int MAX_ENTRIES = 1_100_000;

    public Recording {
        entries = List.copyOf(entries);
        if (entries.isEmpty()) {
            throw new IllegalArgumentException("it holds no events");
        }
        if (!(entries.getFirst().event() instanceof ThreadStarted)
                || entries.getFirst().state() == null) {
            throw new IllegalArgumentException("it does not begin with the start of a thread");
        }
    }
}
