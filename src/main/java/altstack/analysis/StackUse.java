package altstack.analysis;

import altstack.analysis.rules.Sizing;
import altstack.recording.Event.Delivered;
import altstack.recording.Event.Overflowed;
import altstack.recording.Event.StackCall;
import altstack.recording.Event.Undelivered;
import altstack.recording.Hex;
import altstack.recording.Machine;
import altstack.recording.Region;
import altstack.recording.StackT;
import altstack.replay.ProcessView;
import altstack.replay.RegionView;
import altstack.replay.Step;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/// How much of an alternate stack was used, and how large it ought to be.
///
/// @param peakBytes more than the size, if it was overrun or a frame did not fit
public record StackUse(String name, @Hex long sp, long size, long peakBytes, boolean peakExact, long recommendedBytes) {

    /// Collects the stacks of a run, one step at a time.
    static final class Tally {
        private final Machine machine;
        private final Map<List<Object>, StackUse> byRegion = new LinkedHashMap<>();

        private boolean traced;

        Tally(Machine machine) {
            this.machine = machine;
        }

        List<StackUse> all() {
            return List.copyOf(byRegion.values());
        }

        void see(Step step) {
            ProcessView process = step.process();
            traced = step.isTraced();
            switch (step.event()) {
                case StackCall(StackT requested, var _, String errno)
                when requested != null && errno == null && requested.enabled() ->
                    process.regionOf(requested).ifPresent(view -> note(view, requested.size(), 0, true));
                case Delivered delivery ->
                    process.regionAt(delivery.frame().range().top())
                            .ifPresent(view -> note(
                                    view,
                                    0,
                                    view.peakBytes(),
                                    delivery.peak() == null
                                            ? !step.isTraced()
                                            : delivery.peak().exact()));
                case Undelivered failure ->
                    process.regionAt(failure.wanted().top())
                            .ifPresent(view -> note(
                                    view,
                                    0,
                                    view.region().range().top()
                                            - failure.wanted().base(),
                                    false));
                default -> {
                    process.regionAt(step.thread().state().sp())
                            .ifPresent(view -> note(view, 0, view.peakBytes(), !(step.event() instanceof Overflowed)));
                    step.entry()
                            .wear()
                            .forEach(wear -> process.regionAt(wear.region() + 1)
                                    .ifPresent(view -> note(view, 0, view.peakBytes(), true)));
                }
            }
        }

        /// @param size as registered, or 0 if this step does not say
        private void note(RegionView view, long size, long fromRegionTop, boolean exact) {
            Region region = view.region();
            List<Object> key = List.of(region.name(), region.range());
            StackUse known = byRegion.get(key);
            if (known == null && size == 0) {
                return;
            }

            long registered = size != 0 || known == null ? size : known.size;
            long peak = Math.max(
                    known == null ? 0 : known.peakBytes,
                    fromRegionTop == 0 ? 0 : fromRegionTop - (region.range().size() - registered));
            if (known != null && known.size == registered && known.peakBytes == peak && (exact || !known.peakExact)) {
                return;
            }
            boolean allExact = exact && (known == null || known.peakExact);
            long unusable = region.innerGuardBytes();
            long recommended =
                    Sizing.recommend(peak, traced && !allExact && peak > registered - unusable, unusable, machine);
            byRegion.put(
                    key, new StackUse(region.name(), region.range().base(), registered, peak, allExact, recommended));
        }
    }
}
