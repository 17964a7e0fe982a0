package altstack.tracer.symbols;

import static java.util.stream.Collectors.joining;

import altstack.linux.Memory;
import altstack.linux.Registers;
import altstack.recording.Frame;
import altstack.recording.Range;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.LongUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/// The calls that a stopped thread is in.
public final class Backtrace {
    public static final int MAX_SHOWN = 40;
    private static final int LONGEST_CYCLE = 8;
    private static final int MIN_REPEATS = 3;
    private static final int PAGE = 4096;

    /// Where each function has got to and where its frame ends, innermost first.
    private long[] addresses = new long[16];
    private long[] tops = new long[16];
    private int count;
    private final long sp;

    /// @param limit no frame reaches above this address
    public Backtrace(Code code, int tid, Memory memory, Registers registers, long limit, int maxFrames) {
        sp = registers.sp();
        LongUnaryOperator words = pagedReader(memory);
        long[] state = registers.inDwarfOrder();
        while (count < maxFrames
                && (count == 0 || state[Registers.DWARF_IP] != 0)
                && state[Registers.DWARF_SP] < limit) {
            // A return address is just past the call, and may already be another line or function.
            long address = state[Registers.DWARF_IP] - (count == 0 ? 0 : 1);
            UnwindRule rule = code.rule(tid, address);
            rule = rule == null && count == 0 ? UnwindRule.JUST_CALLED : rule;
            long[] caller = rule == null ? null : rule.apply(state, words);
            if (caller == null
                    || caller[Registers.DWARF_SP] <= state[Registers.DWARF_SP]
                    || caller[Registers.DWARF_SP] > limit + Long.BYTES) {
                if (count == 0) {
                    add(address, Math.min(limit, sp + Long.BYTES));
                }
                break;
            }
            add(address, Math.min(limit, caller[Registers.DWARF_SP]));
            state = caller;
        }
    }

    private void add(long address, long top) {
        if (count == addresses.length) {
            addresses = Arrays.copyOf(addresses, 2 * count);
            tops = Arrays.copyOf(tops, 2 * count);
        }
        addresses[count] = address;
        tops[count++] = top;
    }

    /// Unwinding reads upwards, so one page at a time is all the cache that it needs.
    private static LongUnaryOperator pagedReader(Memory memory) {
        return new LongUnaryOperator() {
            private long base;
            private ByteBuffer page = ByteBuffer.allocate(0);

            @Override
            public long applyAsLong(long address) {
                if (address < base || address - base > page.limit() - Long.BYTES) {
                    base = address;
                    page = memory.read(base, PAGE / 2);
                }
                return page.limit() < Long.BYTES ? 0 : page.getLong((int) (address - base));
            }
        };
    }

    public int depth() {
        return count;
    }

    /// The top of the outermost frame that was found.
    public long top() {
        return count == 0 ? sp : tops[count - 1];
    }

    public boolean sameAs(@Nullable Backtrace other) {
        return other != null
                && sp == other.sp
                && Arrays.equals(addresses, 0, count, other.addresses, 0, other.count)
                && Arrays.equals(tops, 0, count, other.tops, 0, other.count);
    }

    /// Innermost first.
    public Stream<Site> sites(Code code, int tid) {
        return Arrays.stream(addresses, 0, count).mapToObj(address -> code.site(tid, address));
    }

    /// The recording's line for the innermost frame that has one.
    public OptionalInt line(Code code, int tid) {
        return sites(code, tid).mapToInt(Site::line).filter(line -> line > 0).findFirst();
    }

    /// The frames, outermost first, with each recursion folded into one.
    ///
    /// @param limit where the stack or the handler begins
    /// @param rest a name for what lies between that and the program's outermost frame
    public List<Frame> frames(Code code, int tid, long limit, String rest) {
        List<Site> sites = sites(code, tid).toList();
        List<Frame> frames = new ArrayList<>();
        long base = sp;
        int at = 0;
        int shown = count;
        while (shown > 1
                && base < limit
                && (sites.get(shown - 1).isRuntime()
                        || sites.get(shown - 1).name().equals("_start"))) {
            shown--;
        }
        while (at < shown && frames.size() < MAX_SHOWN) {
            // What the C library does inside a call is part of that call.
            while (at + 1 < shown
                    && sites.get(at).isRuntime()
                    && sites.get(at + 1).isRuntime()) {
                at++;
            }
            int period = period(sites, at);
            int length = period == 0 ? 1 : repetition(sites, at, period);
            String name = period <= 1
                    ? sites.get(at).name()
                    : sites.subList(at, at + period).stream()
                            .map(Site::name)
                            .distinct()
                            .collect(joining("() and ", "", "()"));
            frames.add(new Frame(
                    name,
                    Range.between(base, tops[at + length - 1]),
                    length,
                    sites.get(at).source()));
            at += length;
            base = tops[at - 1];
        }
        if (base < limit) {
            frames.add(Frame.of(at < shown ? "older frames" : rest, base, limit));
        }
        return frames.reversed();
    }

    /// The length of the shortest cycle of functions that repeats from here, or 0.
    private static int period(List<Site> sites, int start) {
        for (int period = 1; period <= LONGEST_CYCLE; period++) {
            if (repetition(sites, start, period) >= MIN_REPEATS * period) {
                return period;
            }
        }
        return 0;
    }

    private static int repetition(List<Site> sites, int start, int period) {
        int end = start + period;
        while (end < sites.size()
                && sites.get(end).name().equals(sites.get(end - period).name())) {
            end++;
        }
        return Math.min(end, sites.size()) - start;
    }
}
