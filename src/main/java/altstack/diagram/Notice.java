package altstack.diagram;

import altstack.analysis.Finding;
import altstack.analysis.Report;
import java.util.List;

/// A few words to show in a badge at the bottom of the stage, such as the name of a finding.
///
/// @param help the text of its tooltip
public record Notice(String text, Role role, String help) {
    /// One notice for each finding that belongs to a step.
    public static List<Notice> ofFindings(Report report, int step) {
        return report.findingsAt(step).stream()
                .map(finding -> new Notice(
                        finding.label(), roleOf(finding.severity()), finding.message() + " " + finding.fix()))
                .toList();
    }

    static Role roleOf(Finding.Severity severity) {
        return switch (severity) {
            case ERROR -> Role.DANGER;
            case WARNING -> Role.KERNEL;
            case NOTE -> Role.MUTED;
        };
    }
}
