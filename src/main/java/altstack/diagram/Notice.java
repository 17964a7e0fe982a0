package altstack.diagram;

/// A few words that someone else wants on the stage, such as a finding.
public record Notice(String text, Role role, String help) {}
