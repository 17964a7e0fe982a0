/*
 * Broken: The handler uses a log that was never opened.
 * SA_NODEFER lets that fault enter it again.
 */
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

static struct log {
    int crashes;
} *volatile crash_log;
static int *volatile nowhere;

static void on_segv(int number)
{
    (void)number;
    crash_log->crashes++;
    _exit(EXIT_SUCCESS);
}

int main(void)
{
    static char memory[32 * 1024];
    stack_t stack = {.ss_sp = memory,
                     .ss_size = sizeof memory};
    if (sigaltstack(&stack, NULL) == -1)
        abort();
    struct sigaction segv = {.sa_handler = on_segv};
    segv.sa_flags = SA_ONSTACK | SA_NODEFER;
    sigaction(SIGSEGV, &segv, NULL);
    *nowhere = 1;
    return EXIT_FAILURE;
}
