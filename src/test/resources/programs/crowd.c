/* Starts 40 threads, one after another, that each register an alternate stack and then wait for ever. */
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

enum { THREADS = 40, STACK_BYTES = 65536 };

static sem_t registered;

static void *wait_for_ever(void *unused)
{
    stack_t stack = {.ss_sp = malloc(STACK_BYTES), .ss_size = STACK_BYTES};
    sigaltstack(&stack, NULL);
    sem_post(&registered);
    pause();
    return unused;
}

int main(void)
{
    sem_init(&registered, 0, 0);
    for (int i = 0; i < THREADS; i++) {
        pthread_t thread;
        pthread_create(&thread, NULL, wait_for_ever, NULL);
        sem_wait(&registered);
    }
}
