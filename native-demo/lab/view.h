#ifndef ALTSTACK_VIEW_H
#define ALTSTACK_VIEW_H

#include "mailbox.h"
#include "x86_64.h"
#include <sys/syscall.h>

/* sigaltstack(NULL, &old), pthread_sigmask(SIG_BLOCK, NULL, &mask) and sigpending(&set). */
FRAMELESS void look(struct view *view)
{
    kernel(SYS_sigaltstack, 0, (long)&view->stack, 0, 0);
    kernel(SYS_rt_sigprocmask, SIG_BLOCK, 0, (long)&view->blocked, sizeof view->blocked);
    kernel(SYS_rt_sigpending, (long)&view->pending, sizeof view->pending, 0, 0);
}

#endif
