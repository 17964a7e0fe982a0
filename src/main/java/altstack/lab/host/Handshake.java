package altstack.lab.host;

import altstack.linux.Libc;
import java.util.Arrays;
import java.util.List;

/// The first line that a host prints. It tells the lab where things are in the host's process.
///
/// @param sharedDescriptor the file descriptor of the shared memory
/// @param mailboxes the address of the first mailbox
/// @param library the `dlopen` handle of the library that holds the handlers
/// @param functions the address of each [Libc] function, in that enum's order
public record Handshake(long sharedDescriptor, long mailboxes, long library, List<Long> functions) {

    /// The line that describes the calling process.
    static String line(long sharedDescriptor, long mailboxes, long library) {
        StringBuilder line = new StringBuilder();
        line.append(sharedDescriptor).append(' ').append(mailboxes).append(' ').append(library);
        for (Libc function : Libc.values()) {
            line.append(' ').append(function.address());
        }
        return line.toString();
    }

    public static Handshake parse(String line) {
        List<Long> numbers = Arrays.stream(line.split(" ")).map(Long::valueOf).toList();
        return new Handshake(numbers.get(0), numbers.get(1), numbers.get(2), numbers.subList(3, numbers.size()));
    }

    public long addressOf(Libc function) {
        return functions.get(function.ordinal());
    }
}
