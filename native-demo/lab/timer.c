/* The script's `timer`. The lab's helper thread calls this on behalf of a script's thread. */
#include <signal.h>
#include <stdbool.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

/* The timer calls are made with syscall(), because before glibc 2.34 they needed librt. */
static bool is_running(int timer)
{
    struct itimerspec left;
    return syscall(SYS_timer_gettime, timer, &left) == 0 &&
           (left.it_value.tv_sec != 0 || left.it_value.tv_nsec != 0);
}

/*
 * Makes a timer that sends the signal to one thread, and waits until it has expired. Returns 0,
 * or -1 and sets errno. The timer is not deleted, because since Linux 6.13 that would also drop
 * its signal, which may still be pending.
 */
long lab_run_timer(pid_t thread, int number)
{
    struct sigevent event = {.sigev_notify = SIGEV_THREAD_ID, .sigev_signo = number};
    event._sigev_un._tid = thread;
    struct itimerspec once = {.it_value.tv_nsec = 1000 * 1000};
    int timer;
    if (syscall(SYS_timer_create, CLOCK_MONOTONIC, &event, &timer) == -1 ||
        syscall(SYS_timer_settime, timer, 0, &once, NULL) == -1)
        return -1;
    do
        nanosleep(&once.it_value, NULL);
    while (is_running(timer));
    return 0;
}
