/*
 * Broken: The handler registers a stack, and the call succeeds.
 * Returning takes it back.
 */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

static char memory[64 * 1024];

static void on_usr1(int number)
{
    (void)number;
    sigaltstack(&(stack_t){.ss_sp = memory, .ss_size = sizeof memory},
                NULL);
}

int main(void)
{
    sigaction(SIGUSR1, &(struct sigaction){.sa_handler = on_usr1}, NULL);
    raise(SIGUSR1);
    stack_t now;
    sigaltstack(NULL, &now);
    printf("The alternate stack has %zu bytes.\n", now.ss_size);
    return EXIT_SUCCESS;
}
