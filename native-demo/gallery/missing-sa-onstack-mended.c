/*
 * Mended: sigaction() saves and restores the whole action, flags
 * included.
 */
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

static void on_segv(int number)
{
    static const char report[] = "stack overflow\n";
    (void)number;
    _exit(write(STDOUT_FILENO, report, sizeof report - 1) == -1);
}

static int descend(volatile int depth)
{
    return depth < 0 ? 0 : descend(depth + 1) + depth;
}

static void probe_memory(void)
{
    struct sigaction previous;
    sigaction(SIGSEGV, &(struct sigaction){.sa_handler = SIG_DFL},
              &previous);
    sigaction(SIGSEGV, &previous, NULL);
}

int main(void)
{
    if (sigaltstack(
            &(stack_t){.ss_sp = malloc(64 * 1024), .ss_size = 64 * 1024},
            NULL) == -1)
        abort();
    sigaction(
        SIGSEGV,
        &(struct sigaction){.sa_handler = on_segv, .sa_flags = SA_ONSTACK},
        NULL);
    probe_memory();
    return descend(0);
}
