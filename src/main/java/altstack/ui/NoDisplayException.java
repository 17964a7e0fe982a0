package altstack.ui;

import altstack.recording.UnavailableException;

/// There is no screen to open a window on.
public final class NoDisplayException extends UnavailableException {
    public NoDisplayException(String message) {
        super(message);
    }
}
