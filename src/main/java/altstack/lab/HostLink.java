package altstack.lab;

import altstack.lab.host.Host;
import altstack.lab.host.Mailbox;
import altstack.linux.Constants;
import altstack.linux.Libc;
import altstack.linux.Memory;
import altstack.linux.Structs;
import altstack.linux.arch.Architecture;
import altstack.recording.Numbers;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Map;

/// The memory shared with a running host, and the errands that its helper thread runs for the lab.
final class HostLink implements Memory, AutoCloseable {
    /// After the mailboxes comes a window that reads are copied through, and then the regions.
    private static final int WINDOW = Mailbox.COUNT * Mailbox.PAGE;

    static final int REGIONS = 1 << 20;
    private static final int GREETING_HEAD = 3;

    private final HostProcess process;
    private final Arena arena = Arena.ofShared();
    private final ByteBuffer shared;
    private final long[] greeting;
    private final Worker helper;
    private final Map<Long, String> names = new HashMap<>();
    private final Map<Long, String> handlers = new HashMap<>();
    private int workers;

    HostLink(HostProcess process) throws IOException {
        this.process = process;
        greeting = process.greeting();
        Path file = Path.of("/proc", Long.toString(process.pid()), "fd", Long.toString(descriptor()));
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
            shared = channel.map(FileChannel.MapMode.READ_WRITE, 0, Host.SHARED_BYTES, arena)
                    .asByteBuffer();
        }
        helper = new Worker(this, new Mailbox(shared, Mailbox.HELPER), Mailbox.HELPER);
        // A crash reporter ignores RLIMIT_CORE but not this. It also closes /proc to us, so it comes last.
        require(Libc.PRCTL, Constants.PR_SET_DUMPABLE, 0);
    }

    HostProcess process() {
        return process;
    }

    Worker helper() {
        return helper;
    }

    /// The host's descriptor of the shared memory.
    long descriptor() {
        return greeting[0];
    }

    /// Where the host sees a byte of the mailboxes.
    long addressOf(int offset) {
        return greeting[1] + offset;
    }

    long addressOf(Libc function) {
        return greeting[GREETING_HEAD + function.ordinal()];
    }

    ByteBuffer shared(int offset, int length) {
        return shared.slice(offset, length).order(ByteOrder.nativeOrder());
    }

    long require(Libc function, long... args) {
        return helper.call(function, args).orThrow(function);
    }

    Worker startWorker(Worker parent, boolean virtual) {
        workers++;
        parent.request(Mailbox.Request.START, workers, virtual ? 1 : 0);
        return new Worker(this, new Mailbox(shared, workers), workers);
    }

    /// The copy is made by `pwrite`, which answers a bad address with `EFAULT` instead of a crash.
    @Override
    public ByteBuffer read(long address, int length) {
        int copied = (int) Math.max(
                0,
                helper.call(Libc.PWRITE, descriptor(), address, Math.min(length, REGIONS - WINDOW), WINDOW)
                        .value());
        return ByteBuffer.allocate(copied)
                .order(ByteOrder.nativeOrder())
                .put(shared(WINDOW, copied))
                .flip();
    }

    long handlerAddress(String name) {
        long address = require(Libc.DLSYM, greeting[2], helper.pass(name));
        handlers.put(address, name);
        return address;
    }

    /// Whether this is the first instruction of a handler that has been installed.
    boolean isHandler(long address) {
        return handlers.containsKey(address);
    }

    /// `function+0x12`, or `module+0x8aeec` for code without an exported name.
    String nameOf(long address) {
        return names.computeIfAbsent(
                address,
                _ -> Architecture.current().signalFrames().stubAt(this, address).orElseGet(() -> lookUp(address)));
    }

    private String lookUp(long address) {
        long passed = helper.pass(Structs.DL_INFO.create());
        if ((int) helper.call(Libc.DLADDR, address, passed).value() == 0) {
            return Numbers.hex(address);
        }
        ByteBuffer info = helper.passed(passed);
        boolean named = Structs.DL_INFO.getLong(info, "dli_sname") != 0;
        long offset = address - Structs.DL_INFO.getLong(info, named ? "dli_saddr" : "dli_fbase");
        String name = string(Structs.DL_INFO.getLong(info, named ? "dli_sname" : "dli_fname"));
        return name.substring(name.lastIndexOf('/') + 1) + (offset == 0 ? "" : "+" + Numbers.hex(offset));
    }

    @Override
    public void close() {
        process.close();
        if (arena.scope().isAlive()) {
            arena.close();
        }
    }
}
