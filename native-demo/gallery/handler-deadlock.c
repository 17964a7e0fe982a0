/*
 * Broken: The handler wants a lock that the code it
 * interrupted holds. Only the alarm ends the wait.
 */
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static int balance;

static void add_interest(void)
{
    pthread_mutex_lock(&lock);
    balance += balance / 100;
    pthread_mutex_unlock(&lock);
}

static void on_usr1(int number)
{
    (void)number;
    add_interest();
}

int main(void)
{
    struct sigaction usr1 = {.sa_handler = on_usr1};
    sigaction(SIGUSR1, &usr1, NULL);
    alarm(1);
    pthread_mutex_lock(&lock);
    balance += 1000;
    raise(SIGUSR1); /* It could come at any moment. */
    pthread_mutex_unlock(&lock);
    return balance == 1010 ? EXIT_SUCCESS : EXIT_FAILURE;
}
