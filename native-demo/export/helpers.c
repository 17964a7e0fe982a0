/*
 * The helper functions of the C programs that `altstack export -o x.c` writes.
 *
 * This file is cut into parts. Each starts at a line "//: name", and may use the parts before it.
 * A program gets only the parts whose names it mentions, and the headers that they need.
 */
//: includes
#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <semaphore.h>
#include <setjmp.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

//: SS_AUTODISARM
#ifndef SS_AUTODISARM /* Linux has it, but glibc does not name it. */
#define SS_AUTODISARM ((int)(1U << 31))
#endif

//: say
/* Unlike printf(), write() is safe in a signal handler. */
static void say(const char *text)
{
    if (write(STDOUT_FILENO, text, strlen(text)) == -1)
        _exit(EXIT_FAILURE);
}

//: error_of
/* Takes a call's result. If the call failed, prints the error's name and returns errno, else 0. */
static int error_of(int result)
{
    int error = result == -1 ? errno : 0;
    if (error != 0)
        say(error == EPERM    ? "failed: EPERM\n"
            : error == EINVAL ? "failed: EINVAL\n"
            : error == ENOMEM ? "failed: ENOMEM\n"
            : error == EINTR  ? "failed: EINTR\n"
                              : "failed\n");
    return error;
}

//: die
static void die(const char *what)
{
    perror(what);
    exit(EXIT_FAILURE);
}

//: guarded_stack
/* Fresh memory with a guard page, which faults when touched, on either side. */
static stack_t guarded_stack(size_t size)
{
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    int flags = MAP_PRIVATE | MAP_ANONYMOUS;
    char *all = mmap(NULL, size + 2 * page, PROT_NONE, flags, -1, 0);
    if (all == MAP_FAILED)
        die("mmap");
    if (mprotect(all + page, size, PROT_READ | PROT_WRITE) == -1)
        die("mprotect");
    return (stack_t){.ss_sp = all + page, .ss_size = size};
}

//: unguarded_stack
enum { NEIGHBOUR_BYTES = 64 * 1024 };

/* Fresh memory with other data right below it, which an overrun will damage. */
static stack_t unguarded_stack(size_t size)
{
    char *data = guarded_stack(NEIGHBOUR_BYTES + size).ss_sp;
    memset(data, 'n', NEIGHBOUR_BYTES);
    return (stack_t){.ss_sp = data + NEIGHBOUR_BYTES, .ss_size = size};
}

//: damaged_below
/* Whether anything has written to the data below a stack from unguarded_stack(). */
static bool damaged_below(stack_t stack)
{
    const char *base = stack.ss_sp;
    for (int i = 1; i <= NEIGHBOUR_BYTES; i++)
        if (base[-i] != 'n')
            return true;
    return false;
}

//: runs_on
/* Whether the calling thread is now running on that stack. */
static bool runs_on(stack_t stack)
{
    uintptr_t sp = (uintptr_t)__builtin_frame_address(0);
    uintptr_t base = (uintptr_t)stack.ss_sp;
    return sp >= base && sp < base + stack.ss_size;
}

//: registered
/* The calling thread's alternate stack, as the kernel reports it. */
static stack_t registered(void)
{
    stack_t stack;
    sigaltstack(NULL, &stack);
    return stack;
}

//: is_blocked
static bool is_blocked(int number)
{
    sigset_t set;
    pthread_sigmask(SIG_BLOCK, NULL, &set);
    return sigismember(&set, number) == 1;
}

//: is_pending
static bool is_pending(int number)
{
    sigset_t set;
    sigpending(&set);
    return sigismember(&set, number) == 1;
}

//: recurse
/* Calls itself until the stack overflows. */
static void recurse(void)
{
    volatile char locals[240];
    locals[0] = 1;
    if (locals[0]) /* always true, but the compiler cannot know */
        recurse();
    locals[0] = 0; /* keeps the compiler from making a loop of it */
}

//: nowhere
/* volatile makes the compiler really write through it. */
static int *volatile nowhere = NULL;

//: STACK_BYTES
/* The size of each thread's own stack, as in the lab. */
enum { STACK_BYTES = 256 * 1024 };

//: limit_main_stack
/* A small limit makes an overflow quick, whatever ulimit says. */
static void limit_main_stack(void)
{
    struct rlimit limit = {STACK_BYTES, STACK_BYTES};
    if (setrlimit(RLIMIT_STACK, &limit) == -1)
        die("setrlimit");
}

//: start_without_stack
/* A program inherits the flags of its parent's alternate stack, though
   not the memory. Unless they are SS_DISABLE, returning from a handler
   cannot undo a registration that the handler has made. */
static void start_without_stack(void)
{
    stack_t off = {.ss_flags = SS_DISABLE};
    if (sigaltstack(&off, NULL) == -1)
        die("sigaltstack");
}

//: start_thread
/* Starts a thread, and prepares the semaphore that it waits on. */
static void start_thread(void *(*function)(void *), sem_t *turn)
{
    pthread_t thread;
    pthread_attr_t attributes;
    sem_init(turn, 0, 0);
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    errno = pthread_create(&thread, &attributes, function, NULL);
    if (errno != 0)
        die("pthread_create");
    pthread_attr_destroy(&attributes);
}

//: wait_for
/* Only one thread runs at a time, to keep the script's order.
   Each waits here until another posts its semaphore. */
static void wait_for(sem_t *turn)
{
    while (sem_wait(turn) == -1)
        continue;
}

//: this_thread
/* The kernel's id of the calling thread. */
static pid_t this_thread(void)
{
    return (pid_t)syscall(SYS_gettid);
}

//: fork_quietly
/* Like fork(), but the child's end sends no SIGCHLD, which would be
   one more signal than the script has. The parent waits for that end. */
static bool fork_quietly(void)
{
    pid_t sender = (pid_t)syscall(SYS_clone, 0L, 0L, 0L, 0L, 0L);
    if (sender == -1)
        die("clone");
    while (sender != 0 && waitpid(sender, NULL, __WALL) == -1 && errno == EINTR)
        continue;
    return sender == 0;
}

//: send_signal
/* Has another process send a signal to one thread of this one. */
static void send_signal(pid_t thread, int number)
{
    pid_t process = getpid();
    if (fork_quietly())
        _exit(syscall(SYS_tgkill, process, thread, number) == -1);
}

//: queue_signal
/* Has another process send a signal with a value. This is what
   sigqueue() does, except that it names one thread. */
static void queue_signal(pid_t thread, int number, int value)
{
    pid_t process = getpid();
    if (fork_quietly()) {
        siginfo_t info = {.si_signo = number, .si_code = SI_QUEUE};
        info.si_pid = getpid();
        info.si_uid = getuid();
        info.si_value.sival_int = value;
        _exit(syscall(SYS_rt_tgsigqueueinfo, process, thread, number, &info) == -1);
    }
}

//: pause_briefly
static void pause_briefly(void)
{
    nanosleep(&(struct timespec){.tv_nsec = 200 * 1000}, NULL);
}

//: run_timer
#ifndef sigev_notify_thread_id /* Linux has it, but glibc may not name it. */
#define sigev_notify_thread_id _sigev_un._tid
#endif

/* Sets a timer for the present moment, to signal one thread, and waits
   until it has expired. */
static void run_timer(pid_t thread, int number)
{
    struct sigevent event = {.sigev_notify = SIGEV_THREAD_ID, .sigev_signo = number};
    event.sigev_notify_thread_id = thread;
    struct itimerspec when = {0}, left;
    clock_gettime(CLOCK_MONOTONIC, &when.it_value);
    timer_t timer;
    if (timer_create(CLOCK_MONOTONIC, &event, &timer) == -1 ||
        timer_settime(timer, TIMER_ABSTIME, &when, NULL) == -1)
        die("timer");
    while (timer_gettime(timer, &left) == 0 && left.it_value.tv_nsec != 0)
        pause_briefly();
}

//: activity
/* A thread that sleeps or computes can do nothing else. So a companion
   thread takes the script's next steps, and shares this with it. */
struct activity {
    pid_t thread; /* the one that sleeps or computes */
    sem_t turn;   /* the companion waits here while a handler runs */
    int pipe[2];
    char byte;
    volatile bool fed;
    volatile unsigned long laps;
};

//: start_companion
static void start_companion(void *(*function)(void *), struct activity *shared)
{
    shared->thread = this_thread();
    if (pipe(shared->pipe) == -1)
        die("pipe");
    start_thread(function, &shared->turn);
}

//: await_sleep
/* Waits until /proc shows the state S, for sleeping, after the thread's name. */
static void await_sleep(struct activity *shared)
{
    char path[64];
    snprintf(path, sizeof path, "/proc/self/task/%d/stat", shared->thread);
    for (;; pause_briefly()) {
        char text[64] = "";
        int file = open(path, O_RDONLY);
        if (file == -1 || read(file, text, sizeof text - 1) <= 0)
            die(path);
        close(file);
        if (strncmp(strrchr(text, ')'), ") S", 3) == 0)
            return;
    }
}

//: spin
/* Computes, with no system call, until it is told to stop. */
static void spin(struct activity *shared)
{
    while (!shared->fed)
        shared->laps++;
}

//: await_laps
/* Waits until the loop in spin() is seen to go round. */
static void await_laps(struct activity *shared)
{
    for (unsigned long seen = shared->laps; shared->laps == seen;)
        pause_briefly();
}

//: feed
/* Ends a read() with one byte, or ends a spin(). */
static void feed(struct activity *shared)
{
    shared->fed = true;
    if (write(shared->pipe[1], "x", 1) == -1)
        die("write");
}

//: the_lock
static pthread_mutex_t the_lock = PTHREAD_MUTEX_INITIALIZER;

//: tell_parent
/* Runs in a child, whose standard output is a pipe to its parent. */
static int tell_parent(void)
{
    stack_t stack = registered();
    ssize_t sent = write(STDOUT_FILENO, &stack, sizeof stack);
    return sent == -1 ? EXIT_FAILURE : EXIT_SUCCESS;
}

//: stack_of_child
/* Forks, and returns the child's alternate stack. With after_exec,
   the child first runs this program afresh. */
static stack_t stack_of_child(bool after_exec)
{
    int ends[2];
    pid_t child = pipe(ends) == -1 ? -1 : fork();
    if (child == -1)
        die("fork");
    if (child == 0) {
        dup2(ends[1], STDOUT_FILENO);
        if (after_exec)
            execl("/proc/self/exe", "child", "report", NULL);
        _exit(after_exec ? EXIT_FAILURE : tell_parent());
    }
    stack_t stack;
    close(ends[1]);
    waitpid(child, NULL, 0);
    if (read(ends[0], &stack, sizeof stack) <= 0)
        die("child");
    close(ends[0]);
    return stack;
}
