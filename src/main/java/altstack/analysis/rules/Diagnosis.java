package altstack.analysis.rules;

import altstack.analysis.Finding;
import altstack.recording.Recording;
import altstack.replay.Step;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/// Runs every rule over a recording, one step at a time.
public final class Diagnosis {
    private final History history;
    private final List<Rule> rules = new ArrayList<>();
    private final List<Findings> findings = new ArrayList<>();

    public Diagnosis(Recording recording) {
        history = new History(recording.header().machine());
        for (FindingId id : FindingId.values()) {
            rules.add(id.newRule());
            findings.add(new Findings(id, recording.entries().getFirst().thread()));
        }
    }

    public void see(Step step) {
        history.see(step);
        for (int i = 0; i < rules.size(); i++) {
            rules.get(i).see(step, history, findings.get(i));
        }
    }

    /// The gravest first, and then in the order of their steps.
    public List<Finding> findings() {
        List<Finding> all = new ArrayList<>();
        findings.forEach(ofOneRule -> all.addAll(ofOneRule.all()));
        all.sort(Comparator.comparing(Finding::severity).thenComparingInt(Finding::step));
        return all;
    }
}
