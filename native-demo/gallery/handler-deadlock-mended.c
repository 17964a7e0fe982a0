/*
 * Mended: The handler only sets a flag. The work is done
 * once the lock is free.
 */
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static int balance;
static volatile sig_atomic_t interest_due;

static void add_interest(void)
{
    pthread_mutex_lock(&lock);
    balance += balance / 100;
    pthread_mutex_unlock(&lock);
}

static void on_usr1(int number)
{
    (void)number;
    interest_due = 1;
}

int main(void)
{
    struct sigaction usr1 = {.sa_handler = on_usr1};
    sigaction(SIGUSR1, &usr1, NULL);
    pthread_mutex_lock(&lock);
    balance += 1000;
    raise(SIGUSR1); /* It could come at any moment. */
    pthread_mutex_unlock(&lock);
    if (interest_due)
        add_interest();
    return balance == 1010 ? EXIT_SUCCESS : EXIT_FAILURE;
}
