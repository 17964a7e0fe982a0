/*
 * Broken: A library puts a smaller stack in the place of
 * the program's own.
 */
#include <signal.h>
#include <stdlib.h>

static void library_init(void);

int main(void)
{
    stack_t stack = {.ss_sp = malloc(96 * 1024),
                     .ss_size = 96 * 1024};
    if (sigaltstack(&stack, NULL) == -1)
        abort();
    library_init();
    return EXIT_SUCCESS;
}

/* The rest stands for someone else's source file. */
#line 1 "library.c"
static void library_init(void)
{
    stack_t stack = {.ss_sp = malloc(16 * 1024),
                     .ss_size = 16 * 1024};
    if (sigaltstack(&stack, NULL) == -1)
        abort();
}
