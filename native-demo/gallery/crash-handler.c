/*
 * A crash handler to copy, for Linux. It reports a fault,
 * a stack overflow included, and then lets the process die
 * of that very signal. So the shell, a debugger and a core
 * file still see the true cause.
 *
 * Call install_crash_handler() once, before any thread
 * starts. Then call protect_this_thread() at the start of
 * every other thread.
 *
 * Build with -pthread -fstack-clash-protection. Without
 * the second, a function with large locals can leap over
 * a guard page instead of faulting.
 */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE /* -std=c11 alone hides these calls */
#endif
#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

/* The stack that on_crash() itself may use. */
enum { HANDLER_BYTES = 16 * 1024 };

/* Holds each thread's alternate stack, to free it later. */
static pthread_key_t stack_key;

/* Set by the first thread that crashes. */
static atomic_flag crashing = ATOMIC_FLAG_INIT;

/* printf() is not async-signal-safe, but write() is. */
static void put(const char *text)
{
    if (write(STDERR_FILENO, text, strlen(text)) == -1)
        return; /* there is nowhere left to complain */
}

static void put_number(uintptr_t value, unsigned base)
{
    char digits[3 * sizeof value] = {0};
    char *first = digits + sizeof digits - 1;
    do
        *--first = "0123456789abcdef"[value % base];
    while ((value /= base) != 0);
    put(first);
}

/*
 * Whether an instruction faulted at a known address. Such
 * a signal has a positive code. SI_KERNEL is the exception:
 * it stands for any other trouble that the kernel found.
 */
static bool is_fault(const siginfo_t *info)
{
    return info->si_code > 0 && info->si_code != SI_KERNEL;
}

static bool has_sender(const siginfo_t *info)
{
    return info->si_code == SI_USER ||  /* kill() */
           info->si_code == SI_TKILL || /* raise() */
           info->si_code == SI_QUEUE;   /* sigqueue() */
}

/* si_addr and si_pid share their memory, so at most one of
 * them means anything. */
static void report(const siginfo_t *info)
{
    put("fatal: signal ");
    put_number((uintptr_t)info->si_signo, 10);
    if (is_fault(info)) {
        put(" at address 0x");
        put_number((uintptr_t)info->si_addr, 16);
    } else if (has_sender(info)) {
        put(" sent by process ");
        put_number((uintptr_t)info->si_pid, 10);
    }
    put("\n");
}

/*
 * Sends this thread the same signal with the same siginfo,
 * and lets it arrive at once. raise() would replace the
 * siginfo, so it is only the fallback. gettid() and
 * syscall() are Linux's own, so POSIX does not list them
 * as safe. They are: both do nothing but enter the kernel.
 */
static void send_again(siginfo_t *info)
{
    sigset_t only_this;
    sigemptyset(&only_this);
    sigaddset(&only_this, info->si_signo);
    pthread_sigmask(SIG_UNBLOCK, &only_this, NULL);
    if (syscall(SYS_rt_tgsigqueueinfo, getpid(), gettid(),
                info->si_signo, info) == -1)
        raise(info->si_signo);
}

static void on_crash(int number, siginfo_t *info,
                     void *context)
{
    (void)context;

    /* Several threads may crash at once. The first one
     * reports, and the others wait here for the end. */
    if (atomic_flag_test_and_set(&crashing))
        for (;;)
            pause();

    report(info);

    /* From here on, this signal kills the process. When we
     * return, a faulting instruction runs again and faults
     * again. Any other signal has to be sent again. */
    signal(number, SIG_DFL);
    if (!is_fault(info))
        send_again(info);
}

static void fail(const char *what)
{
    perror(what);
    exit(EXIT_FAILURE);
}

static size_t page_bytes(void)
{
    return (size_t)sysconf(_SC_PAGESIZE);
}

/* _SC_SIGSTKSZ follows the CPU, unlike the old constant. */
static size_t stack_bytes(void)
{
    return (size_t)sysconf(_SC_SIGSTKSZ) + HANDLER_BYTES;
}

/* Runs as a thread ends. The kernel must forget the stack
 * before its memory goes. */
static void release_stack(void *memory)
{
    stack_t off = {.ss_flags = SS_DISABLE};
    if (sigaltstack(&off, NULL) == 0)
        munmap(memory, page_bytes() + stack_bytes());
}

void protect_this_thread(void)
{
    char *memory = mmap(NULL, page_bytes() + stack_bytes(),
                        PROT_READ | PROT_WRITE,
                        MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED)
        fail("mmap");

    /* The lowest page is a guard: touching it faults. */
    if (mprotect(memory, page_bytes(), PROT_NONE) == -1)
        fail("mprotect");

    stack_t stack = {.ss_sp = memory + page_bytes(),
                     .ss_size = stack_bytes()};
    if (sigaltstack(&stack, NULL) == -1)
        fail("sigaltstack");
    errno = pthread_setspecific(stack_key, memory);
    if (errno != 0)
        fail("pthread_setspecific");
}

void install_crash_handler(void)
{
    errno = pthread_key_create(&stack_key, release_stack);
    if (errno != 0)
        fail("pthread_key_create");
    protect_this_thread();

    /* No SA_RESETHAND: it acts on the whole process, so a
     * second thread's fault would kill it mid-report. */
    struct sigaction action = {.sa_sigaction = on_crash};
    action.sa_flags = SA_ONSTACK | SA_SIGINFO;

    /* No other handler may interrupt this one. */
    sigfillset(&action.sa_mask);

    const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL};
    size_t count = sizeof faults / sizeof *faults;
    for (size_t i = 0; i < count; i++)
        if (sigaction(faults[i], &action, NULL) == -1)
            fail("sigaction");
}

/* The rest shows it at work, on a thread that overflows its
 * stack. */

static int descend(volatile int depth)
{
    return depth < 0 ? 0 : descend(depth + 1) + depth;
}

static void *work(void *unused)
{
    protect_this_thread();
    printf("%d\n", descend(0));
    return unused;
}

int main(void)
{
    install_crash_handler();
    pthread_t thread;
    errno = pthread_create(&thread, NULL, work, NULL);
    if (errno != 0)
        fail("pthread_create");
    return pthread_join(thread, NULL);
}
