package altstack.recording;

/// This machine cannot do what was asked. The message gives the cause and, if there is one, the cure.
public class UnavailableException extends Exception {
    public UnavailableException(String message) {
        super(message);
    }
}
