/*
 * Mended: Without SA_RESETHAND, the handler stays.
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
    struct sigaction usr1 = {.sa_handler = on_usr1};
    sigaction(SIGUSR1, &usr1, NULL);
    raise(SIGUSR1);
    raise(SIGUSR1);
    return signals == 2 ? EXIT_SUCCESS : EXIT_FAILURE;
}
