package altstack.replay;

import altstack.recording.Numbers;
import altstack.recording.Range;

/// The stack that an address belongs to.
///
/// @param number the base address of an alternate stack, or the id of the thread whose own stack this is
/// @param name the name of the region or of the thread
public record Place(long number, String name, Range range, boolean alternate) {

    private static final Range NOWHERE = new Range(0, 0);

    public static Place of(RegionView view) {
        return new Place(
                view.region().range().base(),
                view.region().name(),
                view.region().range(),
                true);
    }

    public static Place of(ThreadView thread) {
        return new Place(thread.tid(), thread.info().name(), thread.info().stack(), false);
    }

    /// Identifies the stack across steps.
    public String id() {
        return (alternate ? "region@" : "thread@") + Long.toHexString(number);
    }

    /// The same stack with an empty range, for use as a key. The range of a traced thread's stack can change.
    public Place anywhere() {
        return new Place(number, name, NOWHERE, alternate);
    }

    /// `A + 13,096`, or `main top − 2,216`
    String locate(long address) {
        long offset = address - (alternate ? range.base() : range.top());
        String origin = alternate ? name : name.matches("\\d+") ? "#" + name + " top" : name + " top";
        return offset == 0 ? origin : origin + (offset < 0 ? " − " : " + ") + Numbers.grouped(Math.abs(offset));
    }

    /// `alternate stack A`, or `the main stack`
    public String phrase() {
        if (alternate) {
            return "alternate stack " + name;
        }
        return RecordedNames.isMainThread(name)
                ? "the main stack"
                : "the main stack of " + (RecordedNames.isChildProcess(name) ? "" : "thread ") + name;
    }
}
