// Programs whose steps are easy to put into the wrong words. The first argument names one, and "random SEED" mixes
// signals, masks, stacks, jumps and fibers by chance.
#define _GNU_SOURCE
#include <fcntl.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <time.h>
#include <ucontext.h>
#include <unistd.h>

#define AUTODISARM ((int)(1U << 31))
enum { PAGE = 4096, SIZE = 64 * 1024 };

static char first_stack[SIZE], second_stack[SIZE], fiber_stacks[2][SIZE];
static ucontext_t home, fibers[2];
static sigjmp_buf recovery;
static int *volatile nowhere;
static volatile sig_atomic_t handled;

static void use_stack(void *memory, size_t size, int flags) {
    sigaltstack(&(stack_t){.ss_sp = memory, .ss_size = size, .ss_flags = flags}, NULL);
}

static void catch(int number, void (*handler)(int), int flags) {
    sigaction(number, &(struct sigaction){.sa_handler = handler, .sa_flags = flags}, NULL);
}

static void mask(int how, int number) {
    sigset_t set;
    sigemptyset(&set);
    sigaddset(&set, number);
    sigprocmask(how, &set, NULL);
}

static void make_fiber(ucontext_t *fiber, void *memory, size_t size, void (*body)(void)) {
    getcontext(fiber);
    fiber->uc_stack = (stack_t){.ss_sp = memory, .ss_size = size};
    fiber->uc_link = &home;
    makecontext(fiber, body, 0);
}

static char *guarded(size_t size) {
    char *memory = mmap(NULL, PAGE + size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    mprotect(memory, PAGE, PROT_NONE);
    return memory + PAGE;
}

static int descend(int depth) {
    volatile char padding[1024];
    padding[0] = (char)depth;
    return depth < 0 ? 0 : descend(depth + 1) + padding[0];
}

static void count(int number) { handled += number > 0; }
static void leave(int number) { _exit(number); }
static void recover(int number) { siglongjmp(recovery, number); }
static void overflow(void) { descend(0); }
static void raise_usr1(void) { raise(SIGUSR1); }

static void pending(void) {
    catch(SIGUSR1, count, 0);
    mask(SIG_BLOCK, SIGUSR1);
    kill(getpid(), SIGUSR1);
    mask(SIG_UNBLOCK, SIGUSR1);
}

static void pending_other(void) {
    mask(SIG_BLOCK, SIGUSR1);
    mask(SIG_BLOCK, SIGUSR2);
    raise(SIGUSR2);
    mask(SIG_UNBLOCK, SIGUSR1);
}

static void two_at_once(void) {
    sigset_t both;
    sigemptyset(&both);
    sigaddset(&both, SIGUSR1);
    sigaddset(&both, SIGUSR2);
    catch(SIGUSR1, count, 0);
    catch(SIGUSR2, count, 0);
    sigprocmask(SIG_BLOCK, &both, NULL);
    raise(SIGUSR1);
    raise(SIGUSR2);
    sigprocmask(SIG_UNBLOCK, &both, NULL);
}

static void ring_alarm(void) {
    setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_usec = 1000}, NULL);
    pause();
}

static void posix_timer(void) {
    timer_t timer;
    struct sigevent event = {.sigev_notify = SIGEV_SIGNAL, .sigev_signo = SIGUSR2};
    // The second timer's id is not 0, so it could be mistaken for a process.
    timer_create(CLOCK_MONOTONIC, &event, &timer);
    timer_create(CLOCK_MONOTONIC, &event, &timer);
    timer_settime(timer, 0, &(struct itimerspec){.it_value.tv_nsec = 1000000}, NULL);
    pause();
}

static void broken_pipe(void) {
    int ends[2];
    handled = pipe(ends);
    close(ends[0]);
    handled = (int)write(ends[1], "x", 1);
}

static void input_ready(void) {
    int ends[2];
    handled = pipe(ends);
    fcntl(ends[0], F_SETOWN, getpid());
    fcntl(ends[0], F_SETFL, O_ASYNC);
    handled = (int)write(ends[1], "x", 1);
}

static void file_too_large(void) {
    int file = memfd_create("large", 0);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){0, 0});
    handled = (int)write(file, "x", 1);
}

static void stop_and_continue(void) {
    pid_t child = fork();
    if (child == 0) {
        raise(SIGSTOP);
        _exit(0);
    }
    waitpid(child, NULL, WUNTRACED);
    kill(child, SIGCONT);
    waitpid(child, NULL, 0);
}

static void trap_flag(void) {
    catch(SIGTRAP, leave, 0);
    __asm__ volatile("pushf; orl $0x100, (%rsp); popf; nop; nop");
}

static void no_old(void) {
    use_stack(first_stack, SIZE, 0);
    use_stack(second_stack, SIZE, 0);
    sigaltstack(NULL, NULL);
}

static void resized(void) {
    use_stack(first_stack, SIZE, 0);
    use_stack(first_stack, SIZE / 2, 0);
}

static void local_stack(void) {
    char memory[SIZE];
    use_stack(memory, SIZE, 0);
    catch(SIGUSR1, count, SA_ONSTACK);
    raise(SIGUSR1);
    raise(SIGUSR1);
    use_stack(NULL, 0, SS_DISABLE);
}

static void go_deep(int depth) {
    volatile char padding[SIZE / 8];
    padding[0] = 0;
    depth > 0 ? go_deep(depth - 1) : catch(SIGUSR2, count, padding[0]);
}

static void after_local_stack(void) {
    local_stack();
    go_deep(3);
}

static void reset_handler(void) {
    use_stack(first_stack, SIZE, 0);
    catch(SIGSEGV, count, SA_ONSTACK | SA_RESETHAND);
    overflow();
}

static void give_up(int number) { signal(number, SIG_DFL); }

static void report_and_die(void) {
    use_stack(first_stack, SIZE, 0);
    catch(SIGSEGV, give_up, SA_ONSTACK);
    overflow();
}

static void blocked_fault(void) {
    catch(SIGSEGV, leave, 0);
    mask(SIG_BLOCK, SIGSEGV);
    *nowhere = 1;
}

static void blocked_trap(void) {
    catch(SIGILL, leave, 0);
    mask(SIG_BLOCK, SIGILL);
    __builtin_trap();
}

static char *protected_page;
static void unprotect(int number) { handled = number + mprotect(protected_page, PAGE, PROT_READ | PROT_WRITE); }

static void mended_fault(void) {
    protected_page = guarded(PAGE) - PAGE;
    catch(SIGSEGV, unprotect, 0);
    for (int i = 0; i < 4; i++) {
        *(volatile char *)protected_page = 1;
        mprotect(protected_page, PAGE, PROT_NONE);
    }
}

static void tire(int number) {
    if (++handled == 4) {
        _exit(number);
    }
}

static void unmended_fault(void) {
    catch(SIGSEGV, tire, 0);
    *nowhere = 1;
}

static void use_12k(int number) {
    char large[12 * 1024];
    for (size_t at = sizeof large; at > 0; at -= 256) {
        ((volatile char *)large)[at - 1] = (char)number;
    }
}

static void inner_guard(void) {
    use_stack(guarded(3 * PAGE) - PAGE, 4 * PAGE, 0);
    catch(SIGUSR1, use_12k, SA_ONSTACK);
    raise(SIGUSR1);
}

static void late_neighbour(void) {
    char *memory = guarded(SIZE);
    use_stack(memory, SIZE, 0);
    catch(SIGUSR1, count, SA_ONSTACK);
    mprotect(memory - PAGE, PAGE, PROT_READ | PROT_WRITE);
    raise(SIGUSR1);
}

static void fiber_overflow(void) {
    make_fiber(&fibers[0], guarded(SIZE), SIZE, overflow);
    swapcontext(&home, &fibers[0]);
}

static void local_fiber(void) {
    char memory[SIZE];
    catch(SIGUSR1, count, 0);
    make_fiber(&fibers[0], memory, SIZE, raise_usr1);
    swapcontext(&home, &fibers[0]);
}

static void signal_self(void) { kill(getpid(), SIGUSR1); }

static void small_fiber(void) {
    catch(SIGUSR1, SIG_IGN, 0);
    // The first calls need room for the dynamic loader, which the fiber does not have.
    signal_self();
    catch(SIGUSR1, count, 0);
    use_stack(fiber_stacks[1], SIZE, 0);
    make_fiber(&fibers[0], fiber_stacks[0] + SIZE / 2, 768, signal_self);
    swapcontext(&home, &fibers[0]);
}

static void visit_fiber(int number) { handled = number + swapcontext(&home, &fibers[0]); }
static void raise_usr2(void) { raise(SIGUSR2); }

static void suspend_with(int stack_flags, void (*second)(int)) {
    use_stack(first_stack, SIZE, stack_flags);
    catch(SIGUSR1, visit_fiber, SA_ONSTACK);
    catch(SIGUSR2, second, SA_ONSTACK);
    make_fiber(&fibers[0], fiber_stacks[0], SIZE, raise_usr2);
    raise(SIGUSR1);
}

static void suspended(void) { suspend_with(AUTODISARM, count); }
static void suspended_overwritten(void) { suspend_with(0, leave); }

static ucontext_t many[400];
static int running;
static void park(int number) { handled = number + swapcontext(&many[running], &home); }

static void many_fibers(void) {
    catch(SIGUSR1, park, 0);
    for (running = 0; running < 400; running++) {
        make_fiber(&many[running], malloc(SIZE / 2), SIZE / 2, raise_usr1);
        swapcontext(&home, &many[running]);
    }
    for (running = 0; running < 400; running++) {
        swapcontext(&home, &many[running]);
    }
}

static void restart(int number) {
    volatile char large[SIZE / 2];
    large[sizeof large - 1] = 0;
    ++handled < 40 ? raise(number) : _exit(0);
}

static void endless_restart(void) {
    use_stack(first_stack + SIZE - SIZE / 4, SIZE / 4, 0);
    catch(SIGUSR1, restart, SA_ONSTACK | SA_NODEFER);
    raise(SIGUSR1);
}

static void wild_sp(void) {
    use_stack(first_stack, SIZE, 0);
    catch(SIGSEGV, leave, SA_ONSTACK);
    __asm__ volatile("mov $-8, %rsp; push %rax");
}

static void *outlive(void *first) {
    pthread_join(*(pthread_t *)first, NULL);
    abort();
}

static void first_thread_ends(void) {
    static pthread_t first, second;
    if (fork() == 0) {
        first = pthread_self();
        pthread_create(&second, NULL, outlive, &first);
        pthread_exit(NULL);
    }
    wait(NULL);
}

static void *sleep_for_ever(void *unused) {
    for (;;) {
        pause();
    }
    return unused;
}

static void library_handler(void) {
    pthread_t other;
    pthread_create(&other, NULL, sleep_for_ever, NULL);
    handled = setgid(getgid());
}

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static void take_lock(int number) { handled = number + pthread_mutex_lock(&lock); }

static int is_asleep(pid_t process) {
    char path[32], state = 0;
    snprintf(path, sizeof path, "/proc/%d/stat", process);
    FILE *file = fopen(path, "r");
    int asleep = file == NULL || (fscanf(file, "%*d %*s %c", &state) == 1 && state == 'S');
    if (file != NULL) {
        fclose(file);
    }
    return asleep;
}

static void deadlock(void) {
    pid_t parent = getpid();
    if (fork() == 0) {
        // The parent sleeps only once its handler waits for the lock.
        while (!is_asleep(parent)) {
            usleep(1000);
        }
        _exit(kill(parent, SIGTERM));
    }
    catch(SIGUSR1, take_lock, 0);
    pthread_mutex_lock(&lock);
    raise(SIGUSR1);
}

static void freed_block(void) {
    char *block = malloc(SIZE);
    handled = malloc(1) != NULL;
    use_stack(block, SIZE, 0);
    catch(SIGUSR1, count, SA_ONSTACK);
    free(block);
    raise(SIGUSR1);
}

static void unmap_fails(void) {
    char *memory = guarded(SIZE) + 16;
    use_stack(memory, SIZE / 2, 0);
    munmap(memory, SIZE / 2);
}

static void spin(void) {
    for (volatile int i = 0; i < 100000; i++) {
    }
}

static void long_running(int number) {
    spin();
    handled = number;
}

static void long_handler(void) {
    catch(SIGUSR1, long_running, 0);
    for (int i = 0; i < 4; i++) {
        raise(SIGUSR1);
    }
}

static int moves_left, depth, in_fiber;
static void move(void);

static void act(int number) {
    depth++;
    for (int moves = rand() % 3; moves > 0 && depth < 3; moves--) {
        move();
    }
    depth -= number > 0;
}

static void fiber_body(void) {
    move();
    move();
}

static void move(void) {
    const int signals[] = {SIGUSR1, SIGUSR1, SIGUSR2, SIGWINCH, SIGRTMIN};
    const int flags[] = {0, SA_ONSTACK, SA_ONSTACK, SA_ONSTACK | SA_SIGINFO, SA_ONSTACK | SA_NODEFER};
    int number = signals[rand() % 5];
    stack_t old, wanted = {.ss_sp = rand() % 2 ? first_stack : second_stack, .ss_size = rand() % 6 ? SIZE : 100};
    switch (moves_left-- > 0 ? rand() % 16 : -1) {
    case 0: catch(number, act, flags[rand() % 5]); break;
    case 1: catch(number, rand() % 2 ? SIG_IGN : number == SIGWINCH ? SIG_DFL : act, 0); break;
    case 2: mask(SIG_BLOCK, number); break;
    case 3: case 4: mask(SIG_UNBLOCK, number); break;
    case 5: case 6: case 7: raise(number); break;
    case 8: kill(getpid(), number); break;
    case 9: sigqueue(getpid(), number, (union sigval){0}); break;
    case 10: sigaltstack(depth == 0 || rand() % 2 ? &wanted : NULL, rand() % 2 ? &old : NULL); break;
    case 11: rand() % 2 ? use_stack(NULL, 0, SS_DISABLE) : (void)sigaltstack(NULL, &old); break;
    case 12: if (depth > 0) { siglongjmp(recovery, 1); } break;
    case 13: if (depth == 0) { *nowhere = 1; } break;
    case 14:
        if (depth == 0 && !in_fiber) {
            in_fiber = 1;
            make_fiber(&fibers[0], fiber_stacks[rand() % 2], SIZE, fiber_body);
            swapcontext(&home, &fibers[0]);
            in_fiber = 0;
        }
        break;
    default: break;
    }
}

static void at_random(unsigned seed) {
    srand(seed);
    moves_left = 120;
    use_stack(first_stack, SIZE, 0);
    catch(SIGUSR1, act, SA_ONSTACK);
    catch(SIGUSR2, act, 0);
    catch(SIGRTMIN, act, SA_ONSTACK);
    catch(SIGSEGV, recover, SA_ONSTACK | SA_SIGINFO);
    sigsetjmp(recovery, 1);
    depth = in_fiber = 0;
    while (moves_left > 0) {
        move();
    }
}

#define PROGRAM(name) {#name, name}
static const struct {
    const char *name;
    void (*run)(void);
} programs[] = {
    PROGRAM(pending), PROGRAM(pending_other), PROGRAM(two_at_once), PROGRAM(ring_alarm), PROGRAM(posix_timer),
    PROGRAM(broken_pipe), PROGRAM(input_ready), PROGRAM(file_too_large), PROGRAM(stop_and_continue),
    PROGRAM(trap_flag), PROGRAM(no_old), PROGRAM(resized), PROGRAM(local_stack), PROGRAM(after_local_stack),
    PROGRAM(reset_handler), PROGRAM(report_and_die), PROGRAM(blocked_fault), PROGRAM(blocked_trap),
    PROGRAM(mended_fault), PROGRAM(unmended_fault), PROGRAM(inner_guard), PROGRAM(late_neighbour),
    PROGRAM(fiber_overflow), PROGRAM(local_fiber), PROGRAM(suspended), PROGRAM(suspended_overwritten),
    PROGRAM(many_fibers), PROGRAM(endless_restart), PROGRAM(wild_sp), PROGRAM(first_thread_ends),
    PROGRAM(library_handler), PROGRAM(deadlock), PROGRAM(freed_block), PROGRAM(unmap_fails), PROGRAM(long_handler),
    PROGRAM(small_fiber),
};

int main(int argc, char **argv) {
    if (argc == 3 && strcmp(argv[1], "random") == 0) {
        at_random((unsigned)atoi(argv[2]));
        return 0;
    }
    for (size_t i = 0; argc == 2 && i < sizeof programs / sizeof *programs; i++) {
        if (strcmp(argv[1], programs[i].name) == 0) {
            programs[i].run();
            return 0;
        }
    }
    fprintf(stderr, "usage: captions PROGRAM, or captions random SEED\n");
    return 2;
}
