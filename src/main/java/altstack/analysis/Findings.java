package altstack.analysis;

import altstack.analysis.Finding.Severity;
import altstack.recording.Machine;
import altstack.recording.Numbers;
import altstack.replay.Step;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.Collectors;

/// Gathers what the rules find, so that one mistake is one finding however often it shows.
final class Findings {
    /// A program with a hundred threads makes the same mistake a hundred times.
    private static final int MAX_ALIKE = 3;

    private final Map<List<Object>, Finding> bySubject = new LinkedHashMap<>();
    private final int firstProcess;
    private final RegistrationRules registrations;
    private final DeliveryRules deliveries;
    private final OverrunRule overruns;
    private final LeavingRules leavings = new LeavingRules(this);

    Findings(Machine machine, int firstProcess) {
        this.firstProcess = firstProcess;
        registrations = new RegistrationRules(this, machine);
        deliveries = new DeliveryRules(this, machine);
        overruns = new OverrunRule(this, machine);
    }

    void see(Step step) {
        registrations.see(step);
        deliveries.see(step);
        overruns.see(step);
        leavings.see(step);
    }

    /// Keeps the first finding about a subject, unless a graver one follows.
    void add(Step step, String id, Severity severity, Object subject, String message, String fix) {
        bySubject.merge(
                List.of(id, step.process().id(), subject),
                attributed(step, new Finding(step.index(), id, severity, message, fix)),
                (known, next) -> next.severity().compareTo(known.severity()) < 0 ? next : known);
    }

    /// Whether there is already such a finding, so that its words need not be put together again.
    boolean has(Step step, String id, Object subject) {
        return bySubject.containsKey(List.of(id, step.process().id(), subject));
    }

    /// @return the step at which it was found, if it was
    OptionalInt withdraw(Step step, String id, Object subject) {
        Finding known = bySubject.remove(List.of(id, step.process().id(), subject));
        return known == null ? OptionalInt.empty() : OptionalInt.of(known.step());
    }

    void restate(Step step, Object subject, Finding finding) {
        bySubject.put(List.of(finding.id(), step.process().id(), subject), attributed(step, finding));
    }

    private Finding attributed(Step step, Finding finding) {
        return step.process().id() == firstProcess
                ? finding
                : finding.and("That was in child process " + step.process().id() + ".");
    }

    /// The gravest first, and then in the order of their steps.
    List<Finding> all() {
        Map<String, List<Finding>> alike = bySubject.values().stream()
                .sorted(Comparator.comparingInt(Finding::step))
                .collect(Collectors.groupingBy(
                        finding -> finding.id() + finding.severity(), LinkedHashMap::new, Collectors.toList()));
        List<Finding> all = new ArrayList<>();
        for (List<Finding> group : alike.values()) {
            all.addAll(group.subList(0, Math.min(group.size(), MAX_ALIKE)));
            if (group.size() > MAX_ALIKE) {
                all.add(all.removeLast()
                        .and("The same goes for " + Numbers.counted(group.size() - MAX_ALIKE, "more case") + "."));
            }
        }
        all.sort(Comparator.comparing(Finding::severity).thenComparingInt(Finding::step));
        return all;
    }

    /// ` in main() at crash.c:12`, or nothing if the source is not known.
    static String where(Step step) {
        return step.thread().whereabouts().map(place -> " in " + place).orElse("");
    }
}
