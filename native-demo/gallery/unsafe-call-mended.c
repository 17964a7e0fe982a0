/*
 * Mended: The handler prints with write, which is async-
 * signal-safe.
 */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static void on_pipe(int number)
{
    static const char text[] = "Nobody reads.\n";
    if (write(STDERR_FILENO, text, sizeof text - 1) == -1)
        _exit(number);
}

int main(void)
{
    struct sigaction action = {.sa_handler = on_pipe};
    sigaction(SIGPIPE, &action, NULL);
    int ends[2];
    if (pipe(ends) == -1)
        abort();
    close(ends[0]);
    FILE *output = fdopen(ends[1], "w");
    setbuf(output, NULL);
    /* The write inside this call raises SIGPIPE. */
    fprintf(output, "%d lines\n", 3);
    return EXIT_SUCCESS;
}
