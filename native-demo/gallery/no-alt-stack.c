/*
 * Broken: The main thread has an alternate stack, but it
 * is another thread that overflows.
 */
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

static void on_segv(int number)
{
    static const char report[] = "stack overflow\n";
    (void)number;
    _exit(write(STDOUT_FILENO, report, sizeof report - 1) ==
          -1);
}

static int descend(volatile int depth)
{
    return depth < 0 ? 0 : descend(depth + 1) + depth;
}

static void register_stack(void)
{
    stack_t stack = {.ss_sp = malloc(64 * 1024),
                     .ss_size = 64 * 1024};
    if (sigaltstack(&stack, NULL) == -1)
        abort();
}

static void *work(void *unused)
{
    return descend(0) ? unused : NULL;
}

int main(void)
{
    register_stack();
    struct sigaction segv = {.sa_handler = on_segv};
    segv.sa_flags = SA_ONSTACK;
    sigaction(SIGSEGV, &segv, NULL);
    pthread_t thread;
    if (pthread_create(&thread, NULL, work, NULL) != 0)
        abort();
    return pthread_join(thread, NULL);
}
