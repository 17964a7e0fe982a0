/*
 * Broken: The handler's buffer is larger than its stack.
 * Nothing faults: it spoils the balances instead.
 */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static struct {
    char balances[16 * 1024];
    char stack[8 * 1024];
} memory;

static void on_alarm(int number)
{
    char message[12 * 1024];
    memset(message, number, sizeof message);
    if (write(STDOUT_FILENO, message, 0) == -1)
        abort();
}

int main(void)
{
    stack_t stack = {.ss_sp = memory.stack,
                     .ss_size = sizeof memory.stack};
    if (sigaltstack(&stack, NULL) == -1)
        abort();
    struct sigaction action = {.sa_handler = on_alarm};
    action.sa_flags = SA_ONSTACK;
    sigaction(SIGALRM, &action, NULL);
    raise(SIGALRM);
    printf("The last balance should be 0. It is %d.\n",
           memory.balances[16 * 1024 - 1]);
    return EXIT_SUCCESS;
}
