/* A very long title, été, which goes on and on
   about <stacks> & signals until it no longer
   fits on a single line of C at all */
/* Build: gcc -g -pthread -fstack-clash-protection -Wl,-z,now */
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Unlike printf(), write() is safe in a signal handler. */
static void say(const char *text)
{
    if (write(STDOUT_FILENO, text, strlen(text)) == -1)
        _exit(EXIT_FAILURE);
}

/* Returns 0, or the errno of a failed call after naming it. */
static int error_of(int result)
{
    int error = result == -1 ? errno : 0;
    if (error != 0)
        say(error == EPERM    ? "failed: EPERM\n"
            : error == EINVAL ? "failed: EINVAL\n"
            : error == ENOMEM ? "failed: ENOMEM\n"
                              : "failed\n");
    return error;
}

static stack_t now;
static int error;

int main(void)
{
    error = error_of(sigaltstack(NULL, &now));
    return EXIT_SUCCESS;
}
