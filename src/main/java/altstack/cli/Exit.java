package altstack.cli;

/// The exit statuses.
final class Exit {
    static final int SUCCESS = 0;
    static final int FAILED_CHECK = 1;
    static final int BAD_INPUT = 2;
    static final int UNAVAILABLE = 3;

    private Exit() {}
}
