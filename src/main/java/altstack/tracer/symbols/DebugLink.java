package altstack.tracer.symbols;

import static java.lang.System.Logger.Level.WARNING;

import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;

/// Finds the separate debug file that a `.gnu_debuglink` section names, in the places where gdb looks.
///
/// libdw has such a search too, but when that finds nothing it goes on to ask a debuginfod server.
final class DebugLink {
    /// Names another folder for the system's debug files.
    static final String ROOT_PROPERTY = "altstack.debugRoot";

    private DebugLink() {}

    /// The folder in which the distribution installs debug files.
    static String root() {
        return System.getProperty(ROOT_PROPERTY, "/usr/lib/debug");
    }

    /// The section holds a file's name, padding, and in its last four bytes the CRC-32 of that file.
    static Optional<String> find(String path, ElfSections sections) {
        ByteBuffer link = sections.content(".gnu_debuglink");
        int length = sections.text(".gnu_debuglink").indexOf('\0');
        if (length <= 0 || link.limit() <= length + Integer.BYTES) {
            return Optional.empty();
        }
        String name = ElfSections.string(link, 0);
        int crc = link.getInt(link.limit() - Integer.BYTES);
        String folder = new File(path).getParent();
        return Stream.of(folder, folder + "/.debug", root() + folder)
                .map(place -> new File(place, name))
                .filter(file -> file.isFile() && !file.equals(new File(path)) && hasChecksum(file, crc))
                .map(File::getPath)
                .findFirst();
    }

    /// A debug file from another build would give wrong names and lines, which is worse than none.
    private static boolean hasChecksum(File file, int expected) {
        try (CheckedInputStream in = new CheckedInputStream(new FileInputStream(file), new CRC32())) {
            in.transferTo(OutputStream.nullOutputStream());
            if ((int) in.getChecksum().getValue() == expected) {
                return true;
            }
            System.getLogger(DebugLink.class.getName()).log(WARNING, "Ignoring " + file + ": it is from another build");
        } catch (IOException e) {
            System.getLogger(DebugLink.class.getName()).log(WARNING, "Cannot read the debug file " + file, e);
        }
        return false;
    }
}
