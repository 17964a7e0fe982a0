/* Is interrupted in several ways, and prints what it saw of each, to compare with its trace. */
#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

static int ends[2];
static volatile sig_atomic_t handled;

/* Leaves a byte, so that a call which is restarted can finish. */
static void on_signal(int number)
{
    handled = write(ends[1], "x", 1) + number;
}

static void install(int number, int flags)
{
    sigaction(number, &(struct sigaction){.sa_handler = on_signal, .sa_flags = flags}, NULL);
}

/* Starts a child that sends SIGUSR1 with a value once this process has fallen asleep. */
static void wake_me(int value)
{
    char path[64], state = 'R';
    snprintf(path, sizeof path, "/proc/%d/stat", getpid());
    pid_t child = fork();
    if (child == 0) {
        while (state != 'S') {
            FILE *file = fopen(path, "r");
            if (file == NULL || fscanf(file, "%*d %*s %c", &state) != 1)
                _exit(EXIT_FAILURE);
            fclose(file);
        }
        _exit(sigqueue(getppid(), SIGUSR1, (union sigval){.sival_int = value}));
    }
    printf("sender%d %d\n", value, child);
}

static void report(const char *name, long result)
{
    printf("%s %d\n", name, result == -1 && errno == EINTR);
    wait(NULL);
    if (pipe(ends) == -1)
        exit(EXIT_FAILURE);
}

int main(void)
{
    char byte;
    report("start", 0);
    install(SIGUSR1, 0);
    wake_me(1);
    report("plain_read", read(ends[0], &byte, 1));
    install(SIGUSR1, SA_RESTART);
    wake_me(2);
    report("restarting_read", read(ends[0], &byte, 1));
    wake_me(3);
    report("restarting_poll", poll(&(struct pollfd){.fd = ends[0], .events = POLLIN}, 1, -1));

    /* This timer counts only time spent outside the kernel, so it expires in the loop. */
    handled = 0;
    install(SIGVTALRM, 0);
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value.tv_usec = 20000}, NULL);
    while (!handled)
        continue;

    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, SIGRTMIN);
    install(SIGRTMIN, 0);
    sigprocmask(SIG_BLOCK, &set, NULL);
    for (int value = 0; value < 40; value++)
        sigqueue(getpid(), SIGRTMIN, (union sigval){.sival_int = value});
    return sigprocmask(SIG_UNBLOCK, &set, NULL);
}
