/*
 * Mended: The handler makes the page writable before it
 * returns, so the write works the second time.
 */
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>

static char *page;
static volatile sig_atomic_t faults;

static void on_segv(int number)
{
    (void)number;
    faults++;
    mprotect(page, 1, PROT_READ | PROT_WRITE);
}

int main(void)
{
    page = mmap(NULL, 1, PROT_READ,
                MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    struct sigaction segv = {.sa_handler = on_segv};
    sigaction(SIGSEGV, &segv, NULL);
    page[0] = 1;
    return faults == 1 ? EXIT_SUCCESS : EXIT_FAILURE;
}
