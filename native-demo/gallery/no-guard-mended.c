/*
 * Mended: The stack lies above a guard page, so an overrun
 * would fault at once.
 */
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

static volatile sig_atomic_t signals;

static void on_usr1(int number)
{
    (void)number;
    signals++;
}

/* Fresh memory for a stack, above a guard page. */
static stack_t new_stack(size_t size)
{
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    char *all = mmap(NULL, page + size, PROT_NONE,
                     MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (all == MAP_FAILED ||
        mprotect(all + page, size,
                 PROT_READ | PROT_WRITE) == -1)
        abort();
    return (stack_t){.ss_sp = all + page, .ss_size = size};
}

int main(void)
{
    stack_t stack = new_stack(64 * 1024);
    if (sigaltstack(&stack, NULL) == -1)
        abort();
    struct sigaction usr1 = {.sa_handler = on_usr1};
    usr1.sa_flags = SA_ONSTACK;
    sigaction(SIGUSR1, &usr1, NULL);
    raise(SIGUSR1);
    return signals == 1 ? EXIT_SUCCESS : EXIT_FAILURE;
}
