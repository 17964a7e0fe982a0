package altstack.runs.whatif;

import altstack.recording.StackFlags;
import altstack.replay.Decision;
import altstack.replay.Decision.Gate;
import altstack.script.Command;
import altstack.script.Size;

/// The ways to flip the gates that a call of `sigaltstack` goes through.
final class CallFlips {
    /// A bit that Linux gives no meaning in `ss_flags`.
    private static final StackFlags UNKNOWN_FLAG = new StackFlags(4);

    private CallFlips() {}

    static Flip of(Edits edits, Gate gate) {
        if (gate.question() == Decision.Question.POINTERS_VALID) {
            return Edits.impossible(gate, "A script has no way to pass a bad pointer.");
        } else if (gate.question() == Decision.Question.STACK_IN_USE) {
            return gate.yes()
                    ? edits.leaveAlternateStack(gate)
                    : edits.enterAlternateStack(
                            gate, edits.step().threadBefore().state().stack());
        }
        if (!(edits.trigger().command() instanceof Command.SetStack set)) {
            return Edits.impossible(
                    gate, "“" + edits.trigger().command().text() + "” has no size and no flags to change.");
        }
        if (gate.question() == Decision.Question.FLAGS_VALID) {
            return edits.whatIf(
                    gate,
                    gate.yes() ? "the call had an unknown flag" : "the flags were 0",
                    Change.replace(
                            edits.trigger(),
                            new Command.SetStack(
                                    set.region(), set.size(), gate.yes() ? UNKNOWN_FLAG : StackFlags.NONE)));
        }
        Size size = new Size(Size.Constant.MINSIGSTKSZ, gate.yes() ? -1 : 0);
        return edits.whatIf(
                gate,
                gate.yes() ? "the size were below MINSIGSTKSZ" : "the size were MINSIGSTKSZ",
                Change.replace(edits.trigger(), new Command.SetStack(set.region(), size, set.flags())));
    }
}
