package altstack.analysis.rules;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/// What the rules know about the functions of the C library.
final class LibraryFunctions {
    private static final String OUTSIDE = "Set a volatile sig_atomic_t flag, and do that work outside the handler.";

    /// Functions that are not async-signal-safe, grouped by the data that they share.
    enum Family {
        MALLOC(
                "Set memory aside before the signal can come, and free it afterwards.",
                "malloc calloc realloc reallocarray free posix_memalign aligned_alloc memalign strdup"
                        + " strndup asprintf vasprintf  backtrace_symbols"),
        STDIO(
                "Print with write(), not through stdio or iostreams.",
                "printf vprintf fprintf vfprintf dprintf puts fputs putchar putc fputc fwrite fflush"
                        + " perror psignal psiginfo fopen fdopen fclose fread fgets"
                        + " getchar getc fgetc getline scanf fscanf setvbuf setbuf warn warnx err  errx"),
        FORMATTING(
                "Put numbers into words with a small loop of your own.", "sprintf snprintf vsprintf vsnprintf sscanf"),
        EXIT("End the process with _exit(), which runs no atexit functions and flushes nothing.", "exit"),
        TIME(OUTSIDE, "localtime localtime_r gmtime gmtime_r ctime ctime_r asctime mktime strftime tzset"),
        SYSLOG(OUTSIDE, "syslog vsyslog openlog closelog"),
        LOCKS(
                OUTSIDE,
                "pthread_mutex_lock pthread_mutex_unlock pthread_cond_signal"
                        + " pthread_cond_broadcast pthread_cond_wait pthread_rwlock_rdlock"
                        + " pthread_rwlock_wrlock pthread_spin_lock mtx_lock sem_wait"),
        LOADER(OUTSIDE, "dlopen dlclose dlsym dladdr"),
        RANDOM(OUTSIDE, "rand srand random srandom"),
        UNWINDER(
                "Nothing, if backtrace() has been called once before any signal."
                        + " Only its first call, which loads libgcc, is unsafe in practice.",
                "backtrace"),
        OTHER(
                OUTSIDE,
                "strerror strsignal setenv putenv unsetenv setlocale getpwuid getpwnam getaddrinfo"
                        + " gethostbyname system popen pthread_create pthread_join opendir strtok");

        private final String instead;
        private final String members;

        Family(String instead, String members) {
            this.instead = instead;
            this.members = members;
        }

        /// What a handler can do in their place.
        String instead() {
            return instead;
        }

        /// Whether one member can be harmed by another that interrupts it.
        boolean sharesState() {
            return this != FORMATTING && this != OTHER;
        }

        /// Whether its members take one lock that has no owner, so that even the thread that holds it must wait for
        /// it.
        boolean hasOwnLock() {
            return this == MALLOC || this == TIME || this == SYSLOG || this == RANDOM;
        }
    }

    private static final Map<String, Family> FAMILIES = new HashMap<>();
    private static final List<String> PREFIXES =
            List.of("__GI_", "__libc_", "_IO_new_", "_IO_", "__isoc99_", "__isoc23_", "___", "__", "_");
    private static final List<String> SUFFIXES = List.of("_chk", "_unlocked", "_internal", "64");

    static {
        for (Family family : Family.values()) {
            for (String name : family.members.split(" ", -1)) {
                FAMILIES.put(name, family);
            }
        }
    }

    private LibraryFunctions() {}

    /// The name that a programmer would write. glibc has several for one function, such as `_IO_puts` and
    /// `__libc_malloc`.
    static String plainName(String symbol) {
        if (symbol.equals("_exit") || symbol.equals("_Exit")) {
            return symbol;
        }
        String name = symbol;
        for (String prefix : PREFIXES) {
            name = name.startsWith(prefix) && !name.equals("_exit") ? name.substring(prefix.length()) : name;
        }
        for (String suffix : SUFFIXES) {
            name = name.endsWith(suffix) ? name.substring(0, name.length() - suffix.length()) : name;
        }
        name = name.equals("cfree") ? "free" : name;
        return FAMILIES.containsKey(name) || symbol.startsWith("__") || symbol.startsWith("_longjmp") ? name : symbol;
    }

    /// Null unless the function is known not to be async-signal-safe.
    static @Nullable Family familyOf(String name) {
        if (name.startsWith("operator new") || name.startsWith("operator delete")) {
            return Family.MALLOC;
        }
        boolean stream = name.startsWith("std::")
                && (name.contains("ostream") || name.contains("operator<<") || name.contains("endl"));
        return stream ? Family.STDIO : FAMILIES.get(name);
    }

    static boolean releasesMemory(String name) {
        return name.equals("free") || name.startsWith("operator delete");
    }

    /// `signal`, under any of its names.
    static boolean isSignal(String name) {
        return Set.of("signal", "ssignal", "bsd_signal", "sysv_signal").contains(name);
    }

    static boolean sendsSignal(String name) {
        return Set.of("raise", "gsignal", "abort", "kill", "pthread_kill", "tgkill", "assert_fail")
                .contains(name);
    }

    static boolean setsMask(String name) {
        return Set.of(
                        "sigprocmask",
                        "pthread_sigmask",
                        "sighold",
                        "sigblock",
                        "sigsetmask",
                        "swapcontext",
                        "setcontext")
                .contains(name);
    }

    static boolean startsHelperThread(String name) {
        return name.equals("timer_create") || name.equals("mq_notify") || name.startsWith("aio_");
    }

    /// Whether it waits for a lock with no system call.
    static boolean spins(String name) {
        return name.equals("pthread_spin_lock");
    }

    /// Whether it waits for something to happen, which another signal's handler could bring about, and not for a
    /// lock.
    static boolean waitsForEvent(String name) {
        return name.startsWith("pthread_cond_") || name.equals("syscall");
    }
}
