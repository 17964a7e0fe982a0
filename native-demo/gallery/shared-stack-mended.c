/*
 * Mended: The memory is thread-local, so each thread has
 * its own.
 */
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>

static _Thread_local char memory[64 * 1024];

static void register_stack(void)
{
    stack_t stack = {.ss_sp = memory,
                     .ss_size = sizeof memory};
    if (sigaltstack(&stack, NULL) == -1)
        abort();
}

static void *work(void *unused)
{
    register_stack();
    return unused;
}

int main(void)
{
    register_stack();
    pthread_t thread;
    if (pthread_create(&thread, NULL, work, NULL) != 0)
        abort();
    return pthread_join(thread, NULL);
}
