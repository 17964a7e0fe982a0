package altstack.analysis;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/// Something that is wrong with a run, or worth knowing about it.
public record Finding(int step, String id, Severity severity, String message, String fix) {
    public enum Severity {
        /// It went wrong in this run.
        ERROR,
        /// It will go wrong, given the right signal.
        WARNING,
        NOTE;

        @JsonValue
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /// `Error: overrun`
    public String label() {
        return severity.name().charAt(0) + severity.toString().substring(1) + ": " + id;
    }
}
