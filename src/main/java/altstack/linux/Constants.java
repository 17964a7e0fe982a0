package altstack.linux;

/// Constants from the C headers, under their C names. A test holds each against the headers.
public final class Constants {
    public static final int SIG_DFL = 0;
    public static final int SIG_IGN = 1;
    public static final int SIG_BLOCK = 0;
    public static final int SIG_UNBLOCK = 1;
    public static final int SIG_SETMASK = 2;

    public static final int SI_USER = 0;
    public static final int SI_KERNEL = 0x80;
    public static final int SI_QUEUE = -1;
    public static final int SI_TIMER = -2;
    public static final int SI_TKILL = -6;
    public static final int SEGV_MAPERR = 1;
    public static final int SEGV_ACCERR = 2;
    public static final int CLD_EXITED = 1;

    public static final int PROT_NONE = 0;
    public static final int PROT_READ = 1;
    public static final int PROT_WRITE = 2;
    public static final int MAP_SHARED = 1;
    public static final int MAP_PRIVATE = 2;
    public static final int MAP_FIXED = 0x10;
    public static final int MAP_ANONYMOUS = 0x20;
    public static final int M_MMAP_THRESHOLD = -3;

    public static final int RTLD_NOW = 2;
    public static final int RLIMIT_CORE = 4;
    public static final int PR_SET_PDEATHSIG = 1;
    public static final int PR_SET_DUMPABLE = 4;

    /// `sysconf` names, which C spells with a leading underscore.
    public static final int SC_PAGESIZE = 30;

    public static final int SC_MINSIGSTKSZ = 249;
    public static final int SC_SIGSTKSZ = 250;

    private Constants() {}
}
