/*
 * Finds the ss_flags that this process inherited, so that a traced program can be given the same.
 *
 * exec clears an alternate stack's address and size, but the kernel keeps its flags, and they can
 * change the result of a later sigaltstack call. A new thread starts with SS_DISABLE, so in a JVM
 * only the first thread, which just waits, still has them. No query returns them as they are
 * stored, but a signal frame holds a copy.
 */
#define _GNU_SOURCE
#include <errno.h>
#include <semaphore.h>
#include <signal.h>
#include <stdint.h>
#include <sys/syscall.h>
#include <time.h>
#include <ucontext.h>
#include <unistd.h>

static sem_t answered;
static volatile int stored_flags;

static void copy_flags(int number, siginfo_t *info, void *context)
{
    (void)number, (void)info;
    stored_flags = ((ucontext_t *)context)->uc_stack.ss_flags;
    sem_post(&answered);
}

static int ask_with(int number, const struct sigaction *old)
{
    struct sigaction action = {.sa_sigaction = copy_flags, .sa_flags = SA_SIGINFO | SA_RESTART};
    struct timespec deadline;
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_sec += 2;
    sem_init(&answered, 0, 0);
    sigaction(number, &action, NULL);
    syscall(SYS_tgkill, getpid(), getpid(), number);
    while (sem_timedwait(&answered, &deadline) == -1)
        if (errno != EINTR)
            return 0; /* The handler stays, in case the signal still arrives. */
    sigaction(number, old, NULL);
    return stored_flags;
}

/* blocked is the first thread's mask. The result is 0 if no signal is free to ask with. */
int first_thread_stack_flags(uint64_t blocked)
{
    for (int number = SIGRTMIN + 4; number <= SIGRTMAX; number++) {
        struct sigaction old;
        if (!(blocked >> (number - 1) & 1) && sigaction(number, NULL, &old) == 0 &&
            old.sa_handler == SIG_DFL)
            return ask_with(number, &old);
    }
    return 0;
}
