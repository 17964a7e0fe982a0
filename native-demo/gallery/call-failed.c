/*
 * Broken: The size is that of a pointer and not of the
 * memory, and nobody checks the result.
 */
#include <signal.h>
#include <stdlib.h>

static volatile sig_atomic_t signals;

static void on_usr1(int number)
{
    (void)number;
    signals++;
}

int main(void)
{
    char *memory = malloc(64 * 1024);
    stack_t stack = {.ss_sp = memory,
                     .ss_size = sizeof memory};
    sigaltstack(&stack, NULL);
    struct sigaction usr1 = {.sa_handler = on_usr1};
    usr1.sa_flags = SA_ONSTACK;
    sigaction(SIGUSR1, &usr1, NULL);
    raise(SIGUSR1);
    return signals == 1 ? EXIT_SUCCESS : EXIT_FAILURE;
}
