/*
 * Crashes in many ways under the gallery's crash handler, and watches from a parent process.
 *
 *   crashes WAY       One crash. The parent traces the child, and prints the code and address of the
 *                     signal that began the crash, and of the one that killed the child.
 *   crashes race N    N runs in which four threads fault at once. Prints how many of them died of
 *                     SIGSEGV and left exactly one whole report.
 */
#define main demonstration
#include "crash-handler.c"
#undef main
#include <sys/prctl.h>
#include <sys/ptrace.h>
#include <sys/wait.h>
#include <ucontext.h>

enum { RACERS = 4 };

static pthread_barrier_t start_line;

static void write_to(uintptr_t address)
{
    *(volatile char *volatile)address = 1;
}

static void *race(void *unused)
{
    protect_this_thread();
    pthread_barrier_wait(&start_line);
    write_to(0x1234);
    return unused;
}

static void do_nothing(int number)
{
    (void)number;
}

static void signal_self(void)
{
    kill(getpid(), SIGUSR1);
}

/* No signal frame fits in 256 bytes, so the kernel sends a SIGSEGV that no instruction repeats. */
static void fail_a_delivery(void)
{
    sigaction(SIGUSR1, &(struct sigaction){.sa_handler = do_nothing}, NULL);
    char *memory = mmap(NULL, 2 * page_bytes(), PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    mprotect(memory + page_bytes(), page_bytes(), PROT_READ | PROT_WRITE);
    ucontext_t here, there;
    getcontext(&there);
    there.uc_stack = (stack_t){.ss_sp = memory + page_bytes(), .ss_size = 256};
    there.uc_link = &here;
    makecontext(&there, signal_self, 0);
    swapcontext(&here, &there);
}

static void send_while_suspended(void)
{
    sigset_t all, none;
    sigfillset(&all);
    sigemptyset(&none);
    sigprocmask(SIG_BLOCK, &all, NULL);
    kill(getpid(), SIGSEGV);
    sigsuspend(&none);
}

static void crash(const char *way)
{
    if (strcmp(way, "pointer") == 0)
        write_to(0x1234);
    if (strcmp(way, "wild-pointer") == 0)
        write_to(0xdeadbeefdeadbeef);
    if (strcmp(way, "overflow") == 0)
        printf("%d\n", descend(0));
    if (strcmp(way, "empty-file") == 0)
        write_to((uintptr_t)mmap(NULL, 1, PROT_WRITE, MAP_SHARED, memfd_create("empty", 0), 0));
    if (strcmp(way, "failed-delivery") == 0)
        fail_a_delivery();
    if (strcmp(way, "kill") == 0)
        kill(getpid(), SIGSEGV);
    if (strcmp(way, "raise") == 0)
        raise(SIGFPE);
    if (strcmp(way, "sigqueue") == 0)
        sigqueue(getpid(), SIGILL, (union sigval){0});
    if (strcmp(way, "sigsuspend") == 0)
        send_while_suspended();
}

static void watch_one_crash(const char *way)
{
    pid_t child = fork();
    if (child == 0) {
        ptrace(PTRACE_TRACEME, 0, NULL, NULL);
        install_crash_handler();
        crash(way);
        _exit(0);
    }
    int status;
    siginfo_t first = {0}, last = {0};
    while (waitpid(child, &status, 0) == child && WIFSTOPPED(status)) {
        ptrace(PTRACE_GETSIGINFO, child, NULL, &last);
        if (first.si_signo == 0 && last.si_signo != SIGUSR1)
            first = last;
        ptrace(PTRACE_CONT, child, NULL, (void *)(long)WSTOPSIG(status));
    }
    printf("child %d\nkilled_by %d\n", child, WIFSIGNALED(status) ? WTERMSIG(status) : 0);
    printf("first_code %d\nfirst_address %ld\n", first.si_code, (long)first.si_addr);
    printf("last_code %d\nlast_address %ld\n", last.si_code, (long)last.si_addr);
}

static bool race_is_reported(void)
{
    int ends[2];
    if (pipe(ends) == -1)
        fail("pipe");
    pid_t child = fork();
    if (child == 0) {
        prctl(PR_SET_DUMPABLE, 0);
        dup2(ends[1], STDERR_FILENO);
        install_crash_handler();
        pthread_barrier_init(&start_line, NULL, RACERS);
        pthread_t thread;
        for (int i = 1; i < RACERS; i++)
            pthread_create(&thread, NULL, race, NULL);
        race(NULL);
    }
    int status;
    char text[256] = {0};
    close(ends[1]);
    waitpid(child, &status, 0);
    ssize_t length = read(ends[0], text, sizeof text - 1);
    close(ends[0]);
    return length > 0 && strcmp(text, "fatal: signal 11 at address 0x1234\n") == 0 &&
           WIFSIGNALED(status) && WTERMSIG(status) == SIGSEGV;
}

int main(int argc, char **argv)
{
    if (argc == 3) {
        int reported = 0;
        for (int run = atoi(argv[2]); run > 0; run--)
            reported += race_is_reported();
        printf("reported %d\n", reported);
    } else if (argc == 2) {
        watch_one_crash(argv[1]);
    }
    return 0;
}
