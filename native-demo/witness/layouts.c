/*
 * Prints what the C headers say, one "name value" a line, so that a test can hold every struct
 * layout and constant on the Java side against them.
 */
#define _GNU_SOURCE
#include "../lab/mailbox.h"
#include <dlfcn.h>
#include <errno.h>
#include <malloc.h>
#include <stddef.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <ucontext.h>
#include <unistd.h>

#ifndef SS_AUTODISARM /* in <linux/signal.h>, which cannot be included beside <signal.h> */
#define SS_AUTODISARM (1U << 31)
#endif

#ifndef _SC_SIGSTKSZ /* before glibc 2.34 */
#define _SC_MINSIGSTKSZ 249
#define _SC_SIGSTKSZ 250
#endif

typedef struct sigaction sigaction_t;
typedef struct mailbox mailbox;
typedef struct view view;
typedef struct _fpx_sw_bytes fpx_sw_bytes;

#define SHOW(name, value) printf("%s %ld\n", name, (long)(value))
#define VALUE(constant) SHOW(#constant, constant)
#define SIZE(type) SHOW(#type, sizeof(type))
#define FIELD(type, field) SHOW(#type "." #field, offsetof(type, field))

int main(void)
{
    /* clang-format off */
    SIZE(stack_t); FIELD(stack_t, ss_sp); FIELD(stack_t, ss_flags); FIELD(stack_t, ss_size);
    SIZE(sigset_t);
    SIZE(sigaction_t); FIELD(sigaction_t, sa_handler); FIELD(sigaction_t, sa_mask);
    FIELD(sigaction_t, sa_flags); FIELD(sigaction_t, sa_restorer);
    SIZE(siginfo_t); FIELD(siginfo_t, si_signo); FIELD(siginfo_t, si_errno);
    FIELD(siginfo_t, si_code); FIELD(siginfo_t, si_pid); FIELD(siginfo_t, si_uid);
    FIELD(siginfo_t, si_addr);
    FIELD(ucontext_t, uc_flags); FIELD(ucontext_t, uc_link); FIELD(ucontext_t, uc_stack);
    FIELD(ucontext_t, uc_mcontext); FIELD(ucontext_t, uc_sigmask);
    SIZE(mcontext_t); FIELD(mcontext_t, gregs); FIELD(mcontext_t, fpregs);
    SIZE(Dl_info); FIELD(Dl_info, dli_fname); FIELD(Dl_info, dli_fbase);
    FIELD(Dl_info, dli_sname); FIELD(Dl_info, dli_saddr);
    SIZE(fpx_sw_bytes); FIELD(fpx_sw_bytes, magic1); FIELD(fpx_sw_bytes, extended_size);
    VALUE(FP_XSTATE_MAGIC1);

    SIZE(view); FIELD(view, stack); FIELD(view, blocked); FIELD(view, pending);
    SIZE(mailbox); FIELD(mailbox, request); FIELD(mailbox, function); FIELD(mailbox, args);
    FIELD(mailbox, reply); FIELD(mailbox, result); FIELD(mailbox, error); FIELD(mailbox, signal);
    FIELD(mailbox, context); FIELD(mailbox, sp); FIELD(mailbox, view); FIELD(mailbox, child);
    FIELD(mailbox, depth); FIELD(mailbox, deepest); FIELD(mailbox, doorbell);
    FIELD(mailbox, child_pid); FIELD(mailbox, rings);
    VALUE(REQUEST_LOOK); VALUE(REQUEST_CALL); VALUE(REQUEST_PUSH); VALUE(REQUEST_OVERFLOW);
    VALUE(REQUEST_FAULT); VALUE(REQUEST_RETURN); VALUE(REQUEST_JUMP); VALUE(REQUEST_FORK);
    VALUE(REPLY_DONE); VALUE(REPLY_IN_CALL); VALUE(REPLY_IN_HANDLER);

    VALUE(REG_R8); VALUE(REG_R9); VALUE(REG_R10); VALUE(REG_R11); VALUE(REG_R12); VALUE(REG_R13);
    VALUE(REG_R14); VALUE(REG_R15); VALUE(REG_RDI); VALUE(REG_RSI); VALUE(REG_RBP); VALUE(REG_RBX);
    VALUE(REG_RDX); VALUE(REG_RAX); VALUE(REG_RCX); VALUE(REG_RSP); VALUE(REG_RIP); VALUE(REG_EFL);

    VALUE(SS_ONSTACK); VALUE(SS_DISABLE); VALUE(SS_AUTODISARM);
    VALUE(SA_NOCLDSTOP); VALUE(SA_NOCLDWAIT); VALUE(SA_SIGINFO); VALUE(SA_ONSTACK);
    VALUE(SA_RESTART); VALUE(SA_NODEFER); VALUE(SA_RESETHAND);
    VALUE(SIG_DFL); VALUE(SIG_IGN); VALUE(SIG_BLOCK); VALUE(SIG_UNBLOCK); VALUE(SIG_SETMASK);

    VALUE(SIGHUP); VALUE(SIGINT); VALUE(SIGQUIT); VALUE(SIGILL); VALUE(SIGTRAP); VALUE(SIGABRT);
    VALUE(SIGBUS); VALUE(SIGFPE); VALUE(SIGKILL); VALUE(SIGUSR1); VALUE(SIGSEGV); VALUE(SIGUSR2);
    VALUE(SIGPIPE); VALUE(SIGALRM); VALUE(SIGTERM); VALUE(SIGSTKFLT); VALUE(SIGCHLD);
    VALUE(SIGCONT); VALUE(SIGSTOP); VALUE(SIGTSTP); VALUE(SIGTTIN); VALUE(SIGTTOU); VALUE(SIGURG);
    VALUE(SIGXCPU); VALUE(SIGXFSZ); VALUE(SIGVTALRM); VALUE(SIGPROF); VALUE(SIGWINCH);
    VALUE(SIGIO); VALUE(SIGPWR); VALUE(SIGSYS); VALUE(SIGRTMIN); VALUE(SIGRTMAX);

    VALUE(SI_USER); VALUE(SI_KERNEL); VALUE(SI_QUEUE); VALUE(SI_TIMER); VALUE(SI_TKILL);
    VALUE(SEGV_MAPERR); VALUE(SEGV_ACCERR); VALUE(CLD_EXITED);
    VALUE(EPERM); VALUE(ENOENT); VALUE(EINTR); VALUE(EAGAIN); VALUE(ENOMEM); VALUE(EACCES);
    VALUE(EFAULT); VALUE(EINVAL); VALUE(ENOSYS);

    VALUE(PROT_NONE); VALUE(PROT_READ); VALUE(PROT_WRITE); VALUE(MAP_SHARED); VALUE(MAP_PRIVATE);
    VALUE(MAP_FIXED); VALUE(MAP_ANONYMOUS); VALUE(M_MMAP_THRESHOLD); VALUE(RLIMIT_CORE);
    VALUE(RTLD_NOW);
    VALUE(PR_SET_PDEATHSIG); VALUE(PR_SET_DUMPABLE);
    VALUE(_SC_PAGESIZE); VALUE(_SC_MINSIGSTKSZ); VALUE(_SC_SIGSTKSZ);
    /* clang-format on */
    return 0;
}
