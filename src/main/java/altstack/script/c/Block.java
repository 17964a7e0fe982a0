package altstack.script.c;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// The statements of one function. A handler that runs several times has a block for each time.
final class Block {
    private final List<Listing.Line> lines = new ArrayList<>();
    private final Map<String, Integer> locals = new HashMap<>();

    /// The index of the last statement that could lead into a call or a handler, or -1.
    private int entry = -1;

    /// Whether that statement has its `sigsetjmp` already.
    private boolean hasJumpTarget;

    /// The C variable of the `read` or `spin` that this block runs beside, in a companion thread.
    @Nullable
    String activity;

    /// Whether this is the body of a `lock`, which must release the lock before it returns.
    boolean holdsLock;

    List<Listing.Line> lines() {
        return lines;
    }

    void add(int origin, String... statements) {
        for (String statement : statements) {
            lines.add(new Listing.Line(statement, origin));
        }
    }

    /// Adds a statement before the block's last one, which is its `return`.
    void addBeforeReturn(String statement) {
        // Only a damaged recording returns from a block that has no statement.
        int origin = lines.isEmpty() ? 0 : lines.getLast().origin();
        lines.add(Math.max(0, lines.size() - 1), new Listing.Line(statement, origin));
    }

    /// Notes that the statement just added could lead into a call or a handler.
    void markEntry() {
        entry = lines.size() - 1;
        hasJumpTarget = false;
    }

    /// Puts a `sigsetjmp` before the statement that led into the call or handler, so that `siglongjmp`
    /// goes on just after that statement.
    void addJumpTarget() {
        if (!hasJumpTarget && entry >= 0) {
            Listing.Line statement = lines.get(entry);
            lines.set(entry, statement.indented());
            lines.add(entry, new Listing.Line("if (sigsetjmp(landing, 1) == 0)", statement.origin()));
            hasJumpTarget = true;
        }
    }

    /// A name for a local variable that this block has not used.
    String unusedName(String name) {
        int uses = locals.merge(name, 1, Integer::sum);
        return uses == 1 ? name : name + uses;
    }
}
