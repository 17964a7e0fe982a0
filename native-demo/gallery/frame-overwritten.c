/*
 * Broken: One handler runs off the bottom of the stack, so the next
 * signal starts at the top, over its frame.
 */
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

static struct {
    char other_data[64 * 1024];
    char stack[16 * 1024];
} memory;

static void on_usr2(int number)
{
    (void)number;
}

static void on_usr1(int number)
{
    volatile char buffer[20 * 1024];
    buffer[0] = (char)number;
    raise(SIGUSR2);
    _exit(buffer[0] == number ? EXIT_SUCCESS : EXIT_FAILURE);
}

int main(void)
{
    if (sigaltstack(&(stack_t){.ss_sp = memory.stack,
                               .ss_size = sizeof memory.stack},
                    NULL) == -1)
        abort();
    sigaction(
        SIGUSR1,
        &(struct sigaction){.sa_handler = on_usr1, .sa_flags = SA_ONSTACK},
        NULL);
    sigaction(
        SIGUSR2,
        &(struct sigaction){.sa_handler = on_usr2, .sa_flags = SA_ONSTACK},
        NULL);
    raise(SIGUSR1);
    return EXIT_FAILURE;
}
