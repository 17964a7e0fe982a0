package altstack.replay;

import altstack.recording.Numbers;
import altstack.recording.Range;
import altstack.recording.ThreadInfo;

/// The stack that an address belongs to.
///
/// @param number a region's base, or a thread's id
/// @param name a region's or a thread's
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

    /// Tells one stack from another.
    public String id() {
        return (alternate ? "region@" : "thread@") + Long.toHexString(number);
    }

    /// The same stack without its extent, which can change for a traced thread.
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
        return name.equals("main")
                ? "the main stack"
                : "the main stack of " + (name.startsWith(ThreadInfo.CHILD) ? "" : "thread ") + name;
    }
}
