/*
 * Mended: sigsetjmp saves the mask, and siglongjmp puts it
 * back.
 */
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

static sigjmp_buf landing;
static int *volatile nowhere;

static void on_segv(int number)
{
    siglongjmp(landing, number);
}

static void survive_fault(void)
{
    if (sigsetjmp(landing, 1) == 0)
        *nowhere = 1;
    puts("Survived a fault.");
}

int main(void)
{
    struct sigaction segv = {.sa_handler = on_segv};
    sigaction(SIGSEGV, &segv, NULL);
    survive_fault();
    survive_fault();
    return EXIT_SUCCESS;
}
