/*
 * Mended: The handler only sets a flag, and the stack is
 * registered outside it.
 */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

static char memory[64 * 1024];
static volatile sig_atomic_t wanted;

static void on_usr1(int number)
{
    (void)number;
    wanted = 1;
}

int main(void)
{
    stack_t off = {.ss_flags = SS_DISABLE};
    sigaltstack(&off, NULL);
    struct sigaction usr1 = {.sa_handler = on_usr1};
    sigaction(SIGUSR1, &usr1, NULL);
    raise(SIGUSR1);
    stack_t stack = {.ss_sp = memory,
                     .ss_size = sizeof memory};
    if (wanted)
        sigaltstack(&stack, NULL);
    stack_t now;
    sigaltstack(NULL, &now);
    printf("The alternate stack has %zu bytes.\n",
           now.ss_size);
    return EXIT_SUCCESS;
}
