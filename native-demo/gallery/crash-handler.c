/*
 * A crash handler to copy. It reports any fault, a stack
 * overflow included, and then lets the process die of the
 * same signal, so that the shell and a core file still
 * tell the truth.
 *
 * Call install_crash_handler() once, and
 * protect_this_thread() at the start of every other
 * thread. Link with -Wl,-z,now if stack is tight: binding
 * a symbol lazily costs a handler's first call about 3
 * KiB.
 */
#include <pthread.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    HANDLER_BYTES = 16 * 1024
}; /* what on_crash() itself may use */

static pthread_key_t stack_key;

/* printf() is not async-signal-safe, so the handler makes
 * do with these. */
static void put(const char *text)
{
    if (write(STDERR_FILENO, text, strlen(text)) == -1)
        return;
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

static void on_crash(int number, siginfo_t *info,
                     void *context)
{
    (void)context;
    put("fatal: signal ");
    put_number((uintptr_t)number, 10);
    put(" at address 0x");
    put_number((uintptr_t)info->si_addr, 16);
    put("\n");
    /* SA_RESETHAND has put the default back. It acts as we
     * return. */
    raise(number);
}

static size_t stack_bytes(void)
{
    return (size_t)sysconf(_SC_SIGSTKSZ) + HANDLER_BYTES;
}

/* Runs as a thread ends. Disable first, and only then
 * unmap. */
static void release_stack(void *all)
{
    sigaltstack(&(stack_t){.ss_flags = SS_DISABLE}, NULL);
    munmap(all,
           (size_t)sysconf(_SC_PAGESIZE) + stack_bytes());
}

void protect_this_thread(void)
{
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    char *all = mmap(NULL, page + stack_bytes(),
                     PROT_READ | PROT_WRITE,
                     MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    /* The lowest page is a guard, so that an overrun faults
     * at once. */
    if (all == MAP_FAILED ||
        mprotect(all, page, PROT_NONE) == -1) {
        perror("alternate stack");
        exit(EXIT_FAILURE);
    }
    stack_t stack = {.ss_sp = all + page,
                     .ss_size = stack_bytes()};
    if (sigaltstack(&stack, NULL) == -1) {
        perror("sigaltstack");
        exit(EXIT_FAILURE);
    }
    pthread_setspecific(stack_key, all);
}

void install_crash_handler(void)
{
    pthread_key_create(&stack_key, release_stack);
    protect_this_thread();

    struct sigaction action = {.sa_sigaction = on_crash};
    action.sa_flags =
        SA_ONSTACK | SA_SIGINFO | SA_RESETHAND;
    sigfillset(&action.sa_mask); /* no other handler nests
                                    on this one */
    const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL};
    for (size_t i = 0; i < sizeof faults / sizeof *faults;
         i++)
        sigaction(faults[i], &action, NULL);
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
    return descend(0) ? unused : NULL;
}

int main(void)
{
    install_crash_handler();
    pthread_t thread;
    if (pthread_create(&thread, NULL, work, NULL) != 0)
        return EXIT_FAILURE;
    return pthread_join(thread, NULL);
}
