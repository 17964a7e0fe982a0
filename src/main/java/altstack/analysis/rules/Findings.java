package altstack.analysis.rules;

import altstack.analysis.Finding;
import altstack.analysis.Finding.Severity;
import altstack.recording.Numbers;
import altstack.recording.Owner;
import altstack.replay.Step;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/// What one rule has found. Each finding has a subject, such as a stack or a handler, so that one mistake is one
/// finding however often it shows.
final class Findings {
    /// A program with a hundred threads makes the same mistake a hundred times.
    private static final int MAX_ALIKE = 3;

    private final FindingId id;
    private final int firstProcess;
    private final Map<Object, Finding> bySubject = new LinkedHashMap<>();

    Findings(FindingId id, int firstProcess) {
        this.id = id;
        this.firstProcess = firstProcess;
    }

    /// Keeps the first finding about a subject, unless a graver one follows.
    void add(Step step, Severity severity, Object subject, String message, String fix) {
        if (!has(step, subject, severity)) {
            put(step, step.index(), severity, subject, message, fix);
        }
    }

    /// Replaces any finding about the subject.
    ///
    /// @param at the step that the finding points at, which may be an earlier one
    void put(Step step, int at, Severity severity, Object subject, String message, String fix) {
        String where = step.process().id() == firstProcess
                ? ""
                : " That was in child process " + step.process().id() + ".";
        bySubject.put(key(step, subject), new Finding(at, id.id(), severity, message + where, fix));
    }

    /// For something that a runtime or the system does, and the user cannot change. It is said once, as a note.
    void noteAbout(Step step, Owner owner, String message) {
        bySubject.putIfAbsent(
                owner,
                new Finding(
                        step.index(),
                        id.id(),
                        Severity.NOTE,
                        message,
                        "None is needed in your program. That code belongs to " + owner.name() + "."));
    }

    /// Whether a finding of that severity would add nothing, so that its words need not be put together.
    boolean has(Step step, Object subject, Severity severity) {
        Finding known = bySubject.isEmpty() ? null : bySubject.get(key(step, subject));
        return known != null && known.severity().compareTo(severity) <= 0;
    }

    void withdraw(Step step, Object subject) {
        if (!bySubject.isEmpty()) {
            bySubject.remove(key(step, subject));
        }
    }

    private static Object key(Step step, Object subject) {
        return List.of(step.process().id(), subject);
    }

    List<Finding> all() {
        List<Finding> all = new ArrayList<>();
        for (Severity severity : bySubject.isEmpty() ? new Severity[0] : Severity.values()) {
            List<Finding> alike = bySubject.values().stream()
                    .filter(finding -> finding.severity() == severity)
                    .sorted(Comparator.comparingInt(Finding::step))
                    .toList();
            all.addAll(alike.subList(0, Math.min(alike.size(), MAX_ALIKE)));
            if (alike.size() > MAX_ALIKE) {
                Finding last = all.removeLast();
                String more = " The same goes for " + Numbers.counted(alike.size() - MAX_ALIKE, "more case") + ".";
                all.add(new Finding(last.step(), last.id(), severity, last.message() + more, last.fix()));
            }
        }
        return all;
    }
}
