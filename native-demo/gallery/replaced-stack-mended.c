/*
 * Mended: The library looks first, and keeps a stack that
 * is large enough.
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
    stack_t present;
    if (sigaltstack(NULL, &present) == 0 &&
        present.ss_size >= 16 * 1024)
        return;
    stack_t stack = {.ss_sp = malloc(16 * 1024),
                     .ss_size = 16 * 1024};
    if (sigaltstack(&stack, NULL) == -1)
        abort();
}
