package altstack.script;

import static java.util.stream.Collectors.joining;

import altstack.recording.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/// Claims joined by `and` and `or`, where `and` binds more tightly.
public record Condition(List<List<Claim>> alternatives) {

    static Condition parse(Words words) throws InputException {
        List<List<Claim>> alternatives = new ArrayList<>();
        do {
            List<Claim> all = new ArrayList<>();
            do {
                all.add(Claim.parse(words));
            } while (words.skip("and"));
            alternatives.add(List.copyOf(all));
        } while (words.skip("or"));
        words.end();
        return new Condition(List.copyOf(alternatives));
    }

    public boolean holds(Predicate<Claim> captured) {
        return alternatives.stream().anyMatch(all -> all.stream().allMatch(captured));
    }

    public List<Claim> claims() {
        return alternatives.stream().flatMap(List::stream).toList();
    }

    @Override
    public String toString() {
        return alternatives.stream()
                .map(all -> all.stream().map(Claim::toString).collect(joining(" and ")))
                .collect(joining(" or "));
    }
}
