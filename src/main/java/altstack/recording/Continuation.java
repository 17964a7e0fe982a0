package altstack.recording;

import com.fasterxml.jackson.annotation.JsonProperty;

/// What became of the sleeping or computing that a signal or the script interrupted.
public enum Continuation {
    /// The activity goes on: the call was restarted, or the loop took up where it had been stopped.
    @JsonProperty("RESUMED")
    RESUMED,
    /// The call failed with `EINTR`.
    @JsonProperty("EINTR")
    EINTR,
    /// The call got its byte, or the loop was told to stop.
    @JsonProperty("FINISHED")
    FINISHED
}
