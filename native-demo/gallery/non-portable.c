/*
 * Broken: SS_ONSTACK is passed in, as if it were
 * SA_ONSTACK. Linux allows that, and POSIX does not.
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
    stack.ss_flags = SS_ONSTACK;
    if (sigaltstack(&stack, NULL) == -1)
        abort();
    struct sigaction usr1 = {.sa_handler = on_usr1};
    usr1.sa_flags = SA_ONSTACK;
    sigaction(SIGUSR1, &usr1, NULL);
    raise(SIGUSR1);
    return signals == 1 ? EXIT_SUCCESS : EXIT_FAILURE;
}
