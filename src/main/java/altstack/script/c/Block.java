package altstack.script.c;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/// The statements of a function, or of one visit to a handler.
final class Block {
    private final List<Listing.Line> lines = new ArrayList<>();
    private final Map<String, Integer> locals = new HashMap<>();

    /// The last statement that could lead into a call or a handler.
    private int entry = -1;

    private boolean landed;

    List<Listing.Line> lines() {
        return lines;
    }

    void add(int origin, String... statements) {
        for (String statement : statements) {
            lines.add(new Listing.Line(statement, origin));
        }
    }

    void markEntry() {
        entry = lines.size() - 1;
        landed = false;
    }

    /// Gives `siglongjmp` somewhere to land: just after the statement that the thread went in by.
    void addLanding() {
        if (!landed && entry >= 0) {
            Listing.Line statement = lines.get(entry);
            lines.set(entry, statement.indented());
            lines.add(entry, new Listing.Line("if (sigsetjmp(landing, 1) == 0)", statement.origin()));
            landed = true;
        }
    }

    /// A name for a local variable that this block has not used.
    String fresh(String name) {
        int uses = locals.merge(name, 1, Integer::sum);
        return uses == 1 ? name : name + uses;
    }
}
