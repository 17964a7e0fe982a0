/*
 * The lab's signal handlers, and the functions that a script can push on a stack.
 *
 * They are C because Java cannot run on an alternate stack. Each one reports where it is and then
 * waits for the next request, which really runs there. That is how a script gets to call
 * sigaltstack() from inside a handler, or to raise one signal in the handler of another.
 *
 * Everything here is async-signal-safe, and waiting uses no stack beyond the waiter's own frame.
 */
#include "signal_state.h"
#include <alloca.h>
#include <errno.h>
#include <setjmp.h>
#include <stdbool.h>
#include <stddef.h>
#include <unistd.h>

#define FILLING 0x7777777777777777 /* what a frame's locals are set to: "wwwwwwww" */

/* The initial-exec model makes this a plain memory access. The default one may call malloc(). */
static _Thread_local volatile struct {
    struct mailbox *box;
    sigjmp_buf *landing;
    bool busy; /* a request is running, so the lab expects to hear from a handler */
} self __attribute__((tls_model("initial-exec")));

__attribute__((noinline)) void work(uintptr_t bottom);
__attribute__((noinline)) void recurse(void);
__attribute__((noinline)) void write_through(volatile int *pointer);

FRAMELESS void report(enum reply reply)
{
    self.busy = false;
    self.box->reply = reply;
    self.box->sp = stack_pointer();
    query_signal_state(&self.box->state);
}

FRAMELESS void call(struct mailbox *box)
{
    long (*function)(long, long, long) = (long (*)(long, long, long))box->function;
    long result = function(box->args[0], box->args[1], box->args[2]);
    self.box->result = result;
    self.box->error = errno;
}

/*
 * The lab's regions are shared memory, so parent and child may be standing on the very same stack.
 * That is safe only because neither writes to it before the child has gone.
 */
FRAMELESS void fork_and_wait(struct mailbox *box)
{
    long child = raw_syscall(SYS_fork, 0, 0, 0, 0);
    if (child == 0) {
        box->child_pid = raw_syscall(SYS_getpid, 0, 0, 0, 0);
        if (box->args[0] == 0)
            query_signal_state(&box->child);
        else
            box->error = -raw_syscall(SYS_execve, box->args[0], box->args[1], 0, 0);
        raw_syscall(SYS_exit_group, 0, 0, 0, 0);
    }
    if (child < 0)
        box->error = -child;
    else
        while (raw_syscall(SYS_wait4, child, 0, 0, 0) == -EINTR)
            continue;
}

FRAMELESS void perform(struct mailbox *box)
{
    switch (box->request) {
    case REQUEST_CALL:
        call(box);
        break;
    case REQUEST_PUSH:
        work(stack_pointer() - box->args[0]);
        break;
    case REQUEST_OVERFLOW:
        recurse();
        break;
    case REQUEST_FAULT:
        write_through((volatile int *)box->args[0]);
        break;
    case REQUEST_JUMP:
        siglongjmp(*self.landing, 1);
    case REQUEST_FORK:
        fork_and_wait(box);
        break;
    }
}

/* Tells the lab that the thread is here, and serves requests until one says "return". */
FRAMELESS void serve_requests(enum reply arrival)
{
    report(arrival);
    for (;;) {
        raw_syscall(SYS_write, STDOUT_FILENO, (long)"!", 1, 0);
        while (raw_syscall(SYS_read, self.box->doorbell, (long)&self.box->doorbell_count, 8, 0) ==
               -EINTR)
            continue;
        self.busy = true;
        if (self.box->request == REQUEST_RETURN)
            return;
        perform(self.box);
        report(REPLY_DONE);
    }
}

/*
 * Java's way in. siglongjmp() needs a C frame to land in, so every request that may end up in a
 * handler passes through here. The 1 makes sigsetjmp() save the signal mask as well.
 */
void lab_enter(struct mailbox *box)
{
    sigjmp_buf landing;
    self.box = box;
    self.landing = &landing;
    if (sigsetjmp(landing, 1) == 0) {
        self.busy = true;
        perform(self.box);
    }
    report(REPLY_DONE);
}

/* A frame that reaches down to `bottom`. It grows a little at a time, so it cannot leap a guard. */
void work(uintptr_t bottom)
{
    while (stack_pointer() > bottom) {
        volatile uint64_t *word = (volatile uint64_t *)stack_pointer();
        void *more = alloca(1);
        __asm__ volatile("" : : "r"(more)); /* or the compiler would drop the unused alloca */
        self.box->deepest = stack_pointer();
        while ((uintptr_t)word > stack_pointer())
            *--word = FILLING;
    }
    serve_requests(REPLY_IN_CALL);
}

void recurse(void)
{
    volatile uint64_t locals[30];
    self.box->deepest = stack_pointer();
    self.box->depth++;
    for (size_t i = sizeof locals / sizeof *locals; i > 0; i--)
        locals[i - 1] = FILLING;
    if (locals[0] == FILLING) /* always, but the compiler cannot know */
        recurse();
}

void write_through(volatile int *pointer)
{
    *pointer = 1;
}

/*
 * A signal that no request caused: someone ran kill(1), or the JVM itself crashed. Returning from
 * a real fault would only repeat it, so that one is allowed to end the process.
 */
static __attribute__((noinline)) void handle_unrequested_signal(int number)
{
    if (number == SIGSEGV || number == SIGBUS || number == SIGILL || number == SIGFPE)
        signal(number, SIG_DFL);
}

/* On x86-64 the kernel passes all three arguments even without SA_SIGINFO. */
#define HANDLER(name)                                                                              \
    void on_##name(int number, siginfo_t *info, void *context)                                     \
    {                                                                                              \
        (void)info;                                                                                \
        if (!self.busy) {                                                                          \
            handle_unrequested_signal(number);                                                     \
            return;                                                                                \
        }                                                                                          \
        self.box->signal = number;                                                                 \
        self.box->context = (uintptr_t)context;                                                    \
        serve_requests(REPLY_IN_HANDLER);                                                          \
    }

/* clang-format off */
HANDLER(hup)  HANDLER(int)    HANDLER(quit) HANDLER(ill)   HANDLER(trap) HANDLER(abrt)
HANDLER(bus)  HANDLER(fpe)    HANDLER(kill) HANDLER(usr1)  HANDLER(segv) HANDLER(usr2)
HANDLER(pipe) HANDLER(alrm)   HANDLER(term) HANDLER(stkflt) HANDLER(chld) HANDLER(cont)
HANDLER(stop) HANDLER(tstp)   HANDLER(ttin) HANDLER(ttou)  HANDLER(urg)  HANDLER(xcpu)
HANDLER(xfsz) HANDLER(vtalrm) HANDLER(prof) HANDLER(winch) HANDLER(io)   HANDLER(pwr)
HANDLER(sys)  HANDLER(realtime)
