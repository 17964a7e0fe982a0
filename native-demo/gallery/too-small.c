/*
 * Broken: The kernel accepts the classic MINSIGSTKSZ, but
 * on most CPUs its own frame is larger.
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
    size_t size = 2048;
    stack_t stack = {.ss_sp = malloc(size),
                     .ss_size = size};
    if (sigaltstack(&stack, NULL) == -1)
        abort();
    struct sigaction usr1 = {.sa_handler = on_usr1};
    usr1.sa_flags = SA_ONSTACK;
    sigaction(SIGUSR1, &usr1, NULL);
    raise(SIGUSR1);
    return signals == 1 ? EXIT_SUCCESS : EXIT_FAILURE;
}
