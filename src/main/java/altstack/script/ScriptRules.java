package altstack.script;

import altstack.recording.InputException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/// Finds the mistakes that involve more than one line, such as using a region that was never made.
/// It is given the commands in order, and runs nothing.
final class ScriptRules {
    private final Set<String> everAllocated = new TreeSet<>();
    private final Set<String> live = new HashSet<>();
    private boolean choiceAllowed;

    void check(Command command) throws InputException {
        switch (command) {
            case Command.Alloc alloc -> {
                everAllocated.add(alloc.region());
                if (!live.add(alloc.region())) {
                    throw new InputException(
                            "there is already a region " + alloc.region() + ". Free it first, or choose another name.");
                }
            }
            case Command.Free free -> {
                require(free.region());
                if (!live.remove(free.region())) {
                    throw new InputException("region " + free.region() + " has been freed already.");
                }
            }
            case Command.SetStack set -> require(set.region());
            case Command.Answer _
            when !choiceAllowed -> throw new InputException("\"choice\" belongs right below an \"ask\".");
            default -> {
                // Nothing else refers to an earlier line.
            }
        }
        choiceAllowed = command instanceof Command.Answer
                || (command instanceof Command.Prose prose && prose.kind() == Command.Prose.Kind.ASK);
    }

    private void require(String region) throws InputException {
        if (!everAllocated.contains(region)) {
            List<String> near = new ArrayList<>(everAllocated);
            near.addAll(List.of("disable", "restore"));
            // Any one letter is close to any other, so suggesting it would be no help.
            near.removeIf(name -> name.length() == 1 && region.length() == 1);
            throw Words.unknown(region, "a region", near, "Make it first, with \"alloc " + region + " 64K\".");
        }
    }
}
