package altstack.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import altstack.analysis.Delivery;
import altstack.recording.Event.Allocated;
import altstack.recording.Event.Checked;
import altstack.recording.Event.Delivered;
import altstack.recording.Event.Jumped;
import altstack.recording.Event.Migrated;
import altstack.recording.Event.Overflowed;
import altstack.recording.Event.Returned;
import altstack.recording.Event.Undelivered;
import altstack.recording.Frame;
import altstack.recording.KernelFrame;
import altstack.recording.Outcome;
import altstack.recording.Range;
import altstack.recording.Signal;
import altstack.recording.StackFlags;
import altstack.recording.StackT;
import altstack.replay.RegionView;
import altstack.replay.Replay;
import altstack.replay.Step;
import altstack.replay.ThreadView;
import altstack.support.Real;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/// What the lab captures of deliveries, against the independent C program where sizes matter.
class DeliveryTest {
    private static final String READY =
            "alloc A 64K\nsigaltstack A\nsigaction USR1 SA_ONSTACK\nsigaction USR2 SA_ONSTACK";

    @ParameterizedTest
    @ValueSource(longs = {65536, 40_000, 32_777})
    void theFrameLiesWhereAnIndependentProgramFindsIt(long size) {
        Map<String, Long> witness = Real.witness(size);
        Replay run = Real.run("alloc A " + size, "sigaltstack A", "sigaction USR1 SA_ONSTACK", "raise USR1");
        Range region = Real.events(run, Allocated.class).getFirst().region().range();
        KernelFrame frame = Real.events(run, Delivered.class).getFirst().frame();

        assertThat(frame.range().base()).isEqualTo(region.base() + size - witness.get("frame_bytes"));
        assertThat(frame.cost()).isEqualTo(witness.get("frame_bytes"));
        assertThat(frame.bytes().size()).isEqualTo(frame.cost());
        assertThat(frame.parts())
                .extracting(part -> (long) part.offset())
                .containsExactly(0L, witness.get("ucontext"), witness.get("siginfo"), witness.get("fp_state"));
        assertThat(frame.returnsTo()).isEqualTo("__restore_rt");
    }

    @Test
    void aNestedFrameSkipsTheRedZoneAndCostsWhatTheWitnessSaysWithinAlignment() {
        Replay run = Real.run(READY, "raise USR1", "raise USR2");
        KernelFrame nested = Real.events(run, Delivered.class).getLast().frame();

        assertThat(nested.redZone()).isEqualTo(128);
        assertThat(nested.began()).isEqualTo(nested.savedSp());
        assertThat(nested.cost()).isCloseTo(Real.witness(65536).get("nested_frame_bytes"), within(63L));
        assertThat(nested.mask().signals()).containsExactly(Signal.USR1);
        assertThat(nested.stack().flags()).isEqualTo(StackFlags.NONE);
    }

    @Test
    void siginfoIsShownOnlyWhenTheKernelWroteIt() {
        Replay run = Real.run(READY, "sigaction SEGV SA_SIGINFO", "raise USR1", "fault");
        List<Delivered> deliveries = Real.events(run, Delivered.class);

        assertThat(deliveries.getFirst().frame().info()).isNull();
        assertThat(deliveries.getLast().frame().info())
                .isEqualTo(new KernelFrame.Info(11, "SEGV_MAPERR", true, 0, 0, 0));
        assertThat(deliveries.getLast().frame().interrupted()).startsWith("write_through");
    }

    @Test
    void theHighWaterMarkIsTheHandlersOwnWithNoBookkeepingInIt() {
        Step step = Real.last(Real.run(READY, "raise USR1", "call 1024"));
        RegionView region = step.process().regions().getFirst();

        assertThat(step.thread().frames().getLast().range().size()).isEqualTo(1024);
        assertThat(region.wear().lowest()).isEqualTo(step.thread().state().sp());
        assertThat(region.lowest()).isEqualTo(step.thread().state().sp());
    }

    @Test
    void eachDeliveryHasItsOwnPeakEvenOnAStackThatWentDeeperBefore() {
        List<Delivery> deliveries =
                Delivery.in(Real.run(READY, "raise USR1", "call 8K", "return", "return", "raise USR1", "return"));
        assertThat(deliveries.getFirst().peakBytes() - deliveries.getLast().peakBytes())
                .isEqualTo(8192);
    }

    @ParameterizedTest
    @ValueSource(strings = {"unguarded", "malloc"})
    void damageIsCountedToTheByte(String kind) {
        Step step = Real.last(Real.run(
                "alloc A 16K " + kind, "sigaltstack A", "sigaction USR1 SA_ONSTACK", "raise USR1", "call 16K"));
        RegionView region = step.process().regions().getFirst();
        assertThat(region.damagedBytes())
                .isEqualTo(
                        region.region().range().base() - step.thread().state().sp());
    }

    @Test
    void whatAnOverflowDidIsStillKnownAfterItKilledTheProcess() {
        Replay run = Real.run(
                "alloc A 16K unguarded", "sigaltstack A", "sigaction USR1 SA_ONSTACK", "raise USR1", "overflow");
        RegionView region = Real.last(run).process().regions().getFirst();
        Frame recursion = Real.events(run, Overflowed.class).getFirst().frame();

        assertThat(Real.last(run).process().ending().outcome()).isEqualTo(Outcome.killedBy(Signal.SEGV));
        assertThat(region.damagedBytes()).isGreaterThan(region.region().neighbourBytes() * 9 / 10);
        assertThat(recursion.range().base())
                .isCloseTo(region.region().neighbour().base(), within(256L));
        assertThat(recursion.range().size() / recursion.count()).isEqualTo(256);
    }

    @Test
    void aFrameThatDoesNotFitBecomesASigsegvThatTheMainStackCanCatch() {
        Replay run = Real.run(READY, "sigaction SEGV SA_SIGINFO", "free A", "raise USR1");

        assertThat(Real.events(run, Undelivered.class)).singleElement().satisfies(lost -> {
            assertThat(lost.signal()).isEqualTo(Signal.USR1);
            assertThat(lost.wanted().size()).isEqualTo(Real.witness(65536).get("frame_bytes"));
        });
        assertThat(Real.events(run, Delivered.class).getFirst().frame().info().code())
                .isEqualTo("SI_KERNEL");
        assertThat(Real.last(run).place().alternate()).isFalse();
    }

    @Test
    void returningFromAFaultRepeatsIt() {
        Replay run = Real.run("sigaction SEGV", "fault", "return");
        assertThat(Real.events(run, Delivered.class)).hasSize(2);
        assertThat(Real.last(run).thread().deliveries()).hasSize(1);
    }

    @Test
    void aSignalReleasedByReturnArrivesBeforeTheInterruptedCodeGoesOn() {
        Replay run = Real.run(READY, "raise USR1", "raise USR1", "return");

        assertThat(run.step(run.last() - 1).event()).isEqualTo(new Returned(true));
        assertThat(run.step(run.last() - 1).thread().state().inferred()).isTrue();
        assertThat(Real.last(run).thread().frames())
                .extracting(slot -> slot.frame().function())
                .containsExactly("Java frames", "raise", "SIGUSR1", "on_usr1");
    }

    @Test
    void aSignalReleasedBySiglongjmpInterruptsTheJumpWhichThenGoesOn() {
        Replay run = Real.run(
                READY,
                "raise USR1",
                "raise USR1",
                "longjmp",
                "expect depth 2",
                "return",
                "expect depth 0",
                "expect stack main");

        assertThat(Real.events(run, Checked.class)).allMatch(Checked::held);
        assertThat(Real.last(run).event()).isEqualTo(new Jumped(0));
        assertThat(Real.last(run).thread().frames()).hasSize(1);
    }

    @Test
    void resetHandPutsTheDefaultBack() {
        Replay run = Real.run("sigaction USR1 SA_RESETHAND", "raise USR1", "return", "raise USR1");
        assertThat(Real.last(run).process().ending().outcome()).isEqualTo(Outcome.killedBy(Signal.USR1));
    }

    @Test
    void aSmallStackStillTakesEveryCommand() {
        long size = Real.witness(65536).get("frame_bytes") + 56 + 704;
        Replay run = Real.run(
                "alloc A " + Math.max(2048, size),
                "sigaltstack A",
                "sigaction USR1 SA_ONSTACK",
                "raise USR1",
                "query",
                "sigaction USR2",
                "block USR2",
                "raise USR2",
                "fork",
                "exec",
                "expect stack alternate");
        assertThat(Real.events(run, Checked.class)).singleElement().matches(Checked::held);
    }

    @Test
    void aVirtualThreadReallyChangesKernelThread() {
        Replay run = Real.run("thread v virtual", "alloc A 64K", "sigaltstack A", "yield");
        Step step = Real.last(run);
        ThreadView old = step.process().thread(((Migrated) step.event()).from()).orElseThrow();

        assertThat(step.thread().tid()).isNotEqualTo(old.tid());
        assertThat(old.state().stack().enabled()).isTrue();
        assertThat(step.thread().state().stack()).isEqualTo(StackT.DISABLED);
    }
}
