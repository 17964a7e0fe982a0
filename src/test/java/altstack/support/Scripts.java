package altstack.support;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;

/// Random scripts.
public final class Scripts {
    private static final List<String> SETUP = List.of(
            "alloc A 64K",
            "sigaltstack A",
            "sigaction USR1 SA_ONSTACK",
            "sigaction USR2",
            "sigaction SEGV SA_ONSTACK SA_SIGINFO");

    /// Commands whose effect is defined, and so is the same in the lab and in a C program.
    private static final List<String> TAME = List.of(
            "alloc B 128K",
            "sigaltstack A",
            "sigaltstack B",
            "sigaltstack A size=1K",
            "sigaltstack B flags=4",
            "sigaltstack A flags=SS_ONSTACK",
            "sigaltstack disable",
            "sigaltstack restore",
            "query",
            "sigaction USR1",
            "sigaction USR1 SA_ONSTACK SA_NODEFER",
            "sigaction USR2 SA_ONSTACK SA_SIGINFO mask=USR1",
            "sigaction USR2 SA_RESETHAND",
            "sigaction ALRM ignore",
            "sigaction KILL",
            "block USR1 USR2",
            "unblock USR1 USR2",
            "unblock USR2",
            "raise USR1",
            "raise USR1",
            "raise USR2",
            "raise USR2",
            "raise ALRM",
            "raise WINCH",
            "call 512",
            "call 2K",
            "return",
            "return",
            "return",
            "longjmp",
            "fault");

    /// Tame commands for threads that sleep or compute, and for signals from outside. Some come as a
    /// sequence, because chance alone would seldom put those in order.
    private static final List<String> INTERRUPTING = List.of(
            "read",
            "read; send USR1; return",
            "sigaction USR2 SA_RESTART; read; timer USR2; return",
            "spin",
            "feed",
            "feed",
            "send USR1",
            "send USR1",
            "send USR2 value=7",
            "timer USR1",
            "timer USR2",
            "send WINCH",
            "sigaction USR2 SA_RESTART SA_SIGINFO",
            "sigaction USR1 SA_ONSTACK SA_RESTART",
            "block USR1",
            "unblock USR1",
            "return",
            "return",
            "return",
            "return",
            "longjmp");

    private static final List<String> WILD = List.of(
            "alloc C 8K unguarded",
            "alloc D 4K",
            "alloc E 8K malloc",
            "sigaltstack C",
            "sigaltstack C",
            "sigaltstack D",
            "sigaltstack E",
            "sigaltstack A flags=SS_AUTODISARM",
            "sigaltstack D size=2K",
            "sigaltstack D size=1M",
            "free A",
            "free C",
            "free E",
            "lock",
            "send RTMIN value=1",
            "timer ALRM",
            "send STOP",
            "call 8K",
            "call 1000",
            "call 1M",
            "overflow",
            "thread two",
            "thread main",
            "thread v virtual",
            "yield",
            "fork",
            "exec",
            "raise STOP",
            "raise CHLD",
            "sigaction CHLD SA_ONSTACK",
            "sigaction SEGV SA_NODEFER SA_ONSTACK",
            "sigaction SEGV",
            "sigaction RTMIN SA_NODEFER",
            "block RTMIN SEGV",
            "raise RTMIN",
            "unblock RTMIN SEGV",
            "ask What now?",
            "say Look.",
            "expect ok");

    private Scripts() {}

    public static Arbitrary<List<String>> tame() {
        return Arbitraries.randomValue(random -> of(TAME, random));
    }

    public static Arbitrary<List<String>> interrupting() {
        return Arbitraries.randomValue(random -> of(INTERRUPTING, random));
    }

    public static Arbitrary<List<String>> wild() {
        return Arbitraries.randomValue(Scripts::random);
    }

    public static List<String> random(Random random) {
        return of(Stream.of(TAME, INTERRUPTING, WILD).flatMap(List::stream).toList(), random);
    }

    private static List<String> of(List<String> commands, Random random) {
        return Stream.concat(
                        SETUP.stream(),
                        random.ints(10 + random.nextInt(40), 0, commands.size()).mapToObj(commands::get))
                .flatMap(sequence -> Stream.of(sequence.split("; ", -1)))
                .toList();
    }
}
