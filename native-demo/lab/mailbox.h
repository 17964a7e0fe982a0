/*
 * How the lab talks to one worker thread.
 *
 * A mailbox lies in memory that the host shares with the lab, so whatever a worker wrote there
 * can still be read after a signal has killed the host. Mailbox.java is the other side of it.
 */
#ifndef ALTSTACK_MAILBOX_H
#define ALTSTACK_MAILBOX_H

#include <signal.h>
#include <stdint.h>

enum request {
    REQUEST_REPORT,   /* do nothing but report */
    REQUEST_CALL,     /* call `function` with `args` */
    REQUEST_PUSH,     /* enter a function whose frame has args[0] bytes, and wait there */
    REQUEST_OVERFLOW, /* recurse without end */
    REQUEST_FAULT,    /* write through NULL */
    REQUEST_RETURN,   /* leave the function or handler that is waiting */
    REQUEST_JUMP,     /* siglongjmp out of all of them */
    REQUEST_FORK,     /* fork; with args[0], the child execs that program with argv args[1] */
};

enum reply {
    REPLY_DONE,       /* the request ran to its end */
    REPLY_IN_CALL,    /* the thread waits in a new frame */
    REPLY_IN_HANDLER, /* the thread waits in a signal handler */
};

/* What the kernel says about a thread. Signal n is bit n - 1 of a set. */
struct signal_state {
    stack_t stack;
    uint64_t blocked;
    uint64_t pending;
};

struct mailbox {
    /* From the lab. */
    long request;
    long function;
    long args[6];

    /* From the worker. */
    long reply;
    long result;
    long error;        /* errno after a call */
    long signal;       /* REPLY_IN_HANDLER: which signal */
    uintptr_t context; /* REPLY_IN_HANDLER: the ucontext inside the kernel's frame */
    uintptr_t sp;
    struct signal_state state;
    struct signal_state child;
    long child_pid;

    /* Kept up to date while the stack grows, because there may be no later. */
    long depth;
    uintptr_t deepest;

    long doorbell;           /* an eventfd that becomes readable when there is a request */
    uint64_t doorbell_count; /* what reading it gives */
};

#endif
