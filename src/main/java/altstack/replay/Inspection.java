package altstack.replay;

import altstack.recording.Bytes;
import altstack.recording.Event.Allocated;
import altstack.recording.Event.ChildReported;
import altstack.recording.Event.Delivered;
import altstack.recording.Event.StackCall;
import altstack.recording.Region;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// The details that the inspector shows for one frame, stack or call.
///
/// @param rows what is shown at once
/// @param more sections that open on request
public record Inspection(String title, List<Row> rows, List<Section> more) {

    /// @param help says what the row means
    public record Row(String label, String value, String help) {}

    public record Section(String title, List<Row> rows) {}

    /// Inspects the frame or stack with that id. If this step has none, it inspects what the step's event is about.
    public static Inspection of(Step step, @Nullable String id) {
        ProcessView process = step.process();
        Stream<Slot> live = Stream.concat(
                        process.threads().stream().map(ThreadView::frames),
                        process.suspended().reversed().stream().map(SuspendedStack::frames))
                .flatMap(frames -> frames.reversed().stream());
        if (live.filter(slot -> slot.id().equals(id)).findFirst().orElse(null) instanceof Slot slot) {
            return FrameInspections.of(process, slot, true);
        }
        for (ThreadView thread : process.threads()) {
            for (Slot slot : thread.ghosts()) {
                if (slot.id().equals(id)) {
                    return FrameInspections.of(process, slot, false);
                }
            }
            if (Place.of(thread).id().equals(id)) {
                return StackInspections.of(process, thread);
            }
        }
        return process.regions().stream()
                .filter(region -> region.id().equals(id))
                .findFirst()
                .map(StackInspections::of)
                .or(() -> process.fibers()
                        .filter(fiber -> Place.ofFiber(fiber).id().equals(id))
                        .findFirst()
                        .map(StackInspections::ofFiber))
                .orElseGet(() -> ofEvent(step));
    }

    private static Inspection ofEvent(Step step) {
        ProcessView process = step.process();
        return switch (step.event()) {
            case StackCall call -> StackInspections.of(process, call);
            case ChildReported child -> StackInspections.of(process, child);
            case Allocated(Region region) ->
                StackInspections.of(RegionView.unused(region, step.entry().thread()));
            default ->
                process.regionAt(step.thread().state().sp())
                        .filter(region -> region.damagedBytes() > 0 && !(step.event() instanceof Delivered))
                        .map(StackInspections::of)
                        .or(() -> step.thread()
                                .innermost(Slot.Kind.KERNEL)
                                .map(slot -> FrameInspections.of(process, slot, true)))
                        .orElseGet(() -> StackInspections.of(process, step.thread()));
        };
    }

    /// A hex dump with eight bytes in each row, in the order of their addresses.
    static List<Row> dump(Bytes bytes, IntFunction<String> label, IntFunction<String> help) {
        List<Row> rows = new ArrayList<>();
        byte[] content = bytes.toArray();
        HexFormat hex = HexFormat.ofDelimiter(" ");
        for (int offset = 0; offset < content.length; offset += Long.BYTES) {
            rows.add(new Row(
                    label.apply(offset),
                    hex.formatHex(content, offset, Math.min(content.length, offset + Long.BYTES)),
                    help.apply(offset)));
        }
        return rows;
    }
}
