package altstack.recording;

import com.fasterxml.jackson.annotation.JsonProperty;

/// Where the memory of a registered stack comes from.
public enum MemoryKind {
    @JsonProperty("HEAP")
    HEAP("the heap"),
    @JsonProperty("STATIC")
    STATIC("static data"),
    @JsonProperty("THREAD_STACK")
    THREAD_STACK("a thread's own stack"),
    /// From `mmap`. A large block from `malloc`, or one that a second thread asked for, is here too.
    @JsonProperty("ANONYMOUS")
    ANONYMOUS("anonymous memory"),
    @JsonProperty("UNMAPPED")
    UNMAPPED("unmapped memory");

    private final String phrase;

    MemoryKind(String phrase) {
        this.phrase = phrase;
    }

    /// The words for it in a sentence.
    public String phrase() {
        return phrase;
    }
}
