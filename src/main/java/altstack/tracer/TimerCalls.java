package altstack.tracer;

import altstack.linux.Constants;
import altstack.linux.Memory;
import altstack.linux.arch.Registers;
import java.util.concurrent.TimeUnit;

/// Tells the pacer about the calls that set or read a timer.
final class TimerCalls {
    private static final long SECOND = TimeUnit.SECONDS.toNanos(1);

    /// Any longer time is as good as for ever, and this keeps the arithmetic from overflowing.
    private static final long LONGEST_SECONDS = 1L << 30;

    private TimerCalls() {}

    static SyscallDecoder.Completion enter(Registers entry, Tracee tracee, SignalPacer pacer) {
        int first = (int) entry.argument(0);
        return switch (entry.systemCall()) {
            case ALARM -> set(pacer, SignalPacer.intervalTimer(0), Integer.toUnsignedLong(first) * SECOND, 0);
            // Both structs have the interval first, and then the time until the first tick.
            case SETITIMER ->
                set(
                        pacer,
                        SignalPacer.intervalTimer(first),
                        duration(tracee, entry.argument(1) + 16, 1000),
                        duration(tracee, entry.argument(1), 1000));
            case TIMER_SETTIME -> {
                long value = duration(tracee, entry.argument(2) + 16, 1);
                // A tick at a given time of day is on time whenever it comes.
                boolean absolute = value > 0 && (entry.argument(1) & Constants.TIMER_ABSTIME) != 0;
                yield set(pacer, first, absolute ? 1 : value, duration(tracee, entry.argument(2), 1));
            }
            case GETITIMER -> _ -> pacer.read(tracee, SignalPacer.intervalTimer(first));
            case TIMER_GETTIME -> _ -> pacer.read(tracee, first);
            default -> set(pacer, first, 0, 0);
        };
    }

    private static SyscallDecoder.Completion set(SignalPacer pacer, int id, long first, long interval) {
        return registers -> {
            if (registers.error() == null) {
                pacer.set(id, first, interval);
            }
        };
    }

    /// Reads a `timeval` or a `timespec`, in nanoseconds.
    ///
    /// @param unit how many nanoseconds its second word counts
    static long duration(Memory memory, long address, long unit) {
        return Math.clamp(memory.word(address), 0, LONGEST_SECONDS) * SECOND
                + Math.clamp(memory.word(address + Long.BYTES), 0, SECOND / unit) * unit;
    }
}
