package altstack.diagram;

/// What a colour stands for.
public enum Role {
    BACKGROUND,
    PANEL,
    RAISED,
    BORDER,
    TEXT,
    MUTED,
    CALL,
    KERNEL,
    HANDLER,
    DANGER,
    POINTER,
    ON_POINTER
}
