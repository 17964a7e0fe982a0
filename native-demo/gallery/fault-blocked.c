/*
 * Broken: longjmp does not restore the mask, so SIGSEGV
 * stays blocked. The second fault kills.
 */
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

static jmp_buf landing;
static int *volatile nowhere;

static void on_segv(int number)
{
    longjmp(landing, number);
}

static void survive_fault(void)
{
    if (setjmp(landing) == 0)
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
