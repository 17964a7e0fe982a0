package altstack.recording;

import com.fasterxml.jackson.annotation.JsonProperty;

/// How far down a region has been written since it was last empty.
///
/// @param region the region's base
/// @param lowest the lowest address written, which is below the base after an overrun
/// @param damagedBytes how many of the neighbour's bytes are no longer what they were
/// @param sample the bytes right below the base, once some are damaged
public record Wear(
        @JsonProperty("region") @Hex long region,
        @JsonProperty("lowest") @Hex long lowest,
        @JsonProperty("damaged_bytes") long damagedBytes,
        @JsonProperty("sample") Bytes sample) {}
