/*
 * Mended: The stack is static, so it outlives the function
 * that registers it.
 */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

static volatile sig_atomic_t signals;

static void on_usr1(int number)
{
    (void)number;
    signals++;
}

static void set_up(void)
{
    static char memory[64 * 1024];
    stack_t stack = {.ss_sp = memory,
                     .ss_size = sizeof memory};
    if (sigaltstack(&stack, NULL) == -1)
        abort();
    struct sigaction usr1 = {.sa_handler = on_usr1};
    usr1.sa_flags = SA_ONSTACK;
    sigaction(SIGUSR1, &usr1, NULL);
}

static int count_spoiled(void)
{
    char table[128 * 1024] = {0};
    raise(SIGUSR1);
    int spoiled = 0;
    for (size_t i = 0; i < sizeof table; i++)
        spoiled += table[i] != 0;
    return spoiled;
}

int main(void)
{
    set_up();
    printf("%d bytes of the table have changed.\n",
           count_spoiled());
    return signals == 1 ? EXIT_SUCCESS : EXIT_FAILURE;
}
