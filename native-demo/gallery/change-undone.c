/*
 * Broken: The handler registers a stack, and the call
 * succeeds. Returning takes it back.
 */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

static char memory[64 * 1024];

static void on_usr1(int number)
{
    (void)number;
    stack_t stack = {.ss_sp = memory,
                     .ss_size = sizeof memory};
    sigaltstack(&stack, NULL);
}

int main(void)
{
    stack_t off = {.ss_flags = SS_DISABLE};
    sigaltstack(&off, NULL);
    struct sigaction usr1 = {.sa_handler = on_usr1};
    sigaction(SIGUSR1, &usr1, NULL);
    raise(SIGUSR1);
    stack_t now;
    sigaltstack(NULL, &now);
    printf("The alternate stack has %zu bytes.\n",
           now.ss_size);
    return EXIT_SUCCESS;
}
