package altstack.recording;

import com.fasterxml.jackson.annotation.JsonProperty;

/// What a thread of the lab keeps doing while its script goes on.
public enum Activity {
    /// It sleeps in `read` on an empty pipe.
    @JsonProperty("READ")
    READ,
    /// It computes in a loop that makes no system call.
    @JsonProperty("SPIN")
    SPIN
}
