package altstack.recording;

/// Where a recording was made.
///
/// @param minsigstksz the classic constant, which is also what the kernel checks a size against
/// @param scMinsigstksz `sysconf(_SC_MINSIGSTKSZ)`: enough for this CPU's largest frame
public record Machine(
        String kernel,
        String arch,
        String cpu,
        String libc,
        int pageSize,
        int minsigstksz,
        int sigstksz,
        int scMinsigstksz,
        int scSigstksz) {

    /// `Linux 6.18 x86-64`
    public String system() {
        return kernel.replaceFirst("^(\\S+ \\d+\\.\\d+).*", "$1") + " " + arch;
    }
}
