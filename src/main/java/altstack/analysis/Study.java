package altstack.analysis;

import altstack.recording.Recording;
import altstack.replay.Replay;

/// A recording's replay and its report, made in one pass.
public record Study(Replay replay, Report report) {
    public static Study of(Recording recording) {
        Report.Tally tally = new Report.Tally(recording);
        Relay relay = new Relay(tally::see);
        Replay replay = new Replay(recording, relay);
        relay.finish();
        return new Study(replay, tally.report());
    }
}
