/*
 * Broken: Memory from malloc has other heap data right
 * below it. This run is fine, but an overrun would be
 * silent.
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
    stack_t stack = {.ss_sp = malloc(64 * 1024),
                     .ss_size = 64 * 1024};
    if (sigaltstack(&stack, NULL) == -1)
        abort();
    struct sigaction usr1 = {.sa_handler = on_usr1};
    usr1.sa_flags = SA_ONSTACK;
    sigaction(SIGUSR1, &usr1, NULL);
    raise(SIGUSR1);
    return signals == 1 ? EXIT_SUCCESS : EXIT_FAILURE;
}
