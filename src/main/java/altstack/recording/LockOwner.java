package altstack.recording;

import com.fasterxml.jackson.annotation.JsonProperty;

/// What is known of who holds the lock that a handler waits for.
public enum LockOwner {
    /// The lock is a mutex, and names the waiting thread as its owner.
    @JsonProperty("THIS_THREAD")
    THIS_THREAD,
    /// The lock names no owner, but it is private to a process that has no other thread to release it.
    @JsonProperty("NO_OTHER_THREAD")
    NO_OTHER_THREAD,
    @JsonProperty("OTHER_THREAD")
    OTHER_THREAD,
    @JsonProperty("UNKNOWN")
    UNKNOWN
}
