package altstack.script;

import altstack.recording.InputException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/// The mistakes that show only from one line to another, and can be found without running anything.
final class ScriptRules {
    private final Set<String> known = new TreeSet<>();
    private final Set<String> live = new HashSet<>();
    private boolean asking;

    void admit(Command command) throws InputException {
        switch (command) {
            case Command.Alloc alloc -> {
                known.add(alloc.region());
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
            when !asking -> throw new InputException("\"choice\" belongs right below an \"ask\".");
            default -> {
                // Nothing else refers to an earlier line.
            }
        }
        asking = command instanceof Command.Answer
                || (command instanceof Command.Prose prose && prose.kind() == Command.Prose.Kind.ASK);
    }

    private void require(String region) throws InputException {
        if (!known.contains(region)) {
            List<String> near = new ArrayList<>(known);
            near.addAll(List.of("disable", "restore"));
            near.removeIf(name -> name.length() == 1 && region.length() == 1);
            throw Words.unknown(region, "a region", near, "Make it first, with \"alloc " + region + " 64K\".");
        }
    }
}
