package altstack.recording;

import com.fasterxml.jackson.annotation.JsonProperty;

/// Where a recording was made.
///
/// @param minsigstksz the classic constant, which is also what the kernel checks a size against
/// @param scMinsigstksz `sysconf(_SC_MINSIGSTKSZ)`: enough for this CPU's largest frame
/// @param redZone how many bytes below the stack pointer a function may use without moving it
public record Machine(
        @JsonProperty("kernel") String kernel,
        @JsonProperty("arch") String arch,
        @JsonProperty("cpu") String cpu,
        @JsonProperty("libc") String libc,
        @JsonProperty("page_size") int pageSize,
        @JsonProperty("minsigstksz") int minsigstksz,
        @JsonProperty("sigstksz") int sigstksz,
        @JsonProperty("sc_minsigstksz") int scMinsigstksz,
        @JsonProperty("sc_sigstksz") int scSigstksz,
        @JsonProperty("red_zone") int redZone) {

    /// A machine whose CPU is x86-64.
    public Machine(
            String kernel,
            String arch,
            String cpu,
            String libc,
            int pageSize,
            int minsigstksz,
            int sigstksz,
            int scMinsigstksz,
            int scSigstksz) {
        this(kernel, arch, cpu, libc, pageSize, minsigstksz, sigstksz, scMinsigstksz, scSigstksz, FormatOne.RED_ZONE);
    }

    /// `Linux 6.18 x86-64`
    public String system() {
        return kernel.replaceFirst("^(\\S+ \\d+\\.\\d+).*", "$1") + " " + arch;
    }
}
