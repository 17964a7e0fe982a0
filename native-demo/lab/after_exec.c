/*
 * The program that the lab's `exec` command starts. It asks the kernel what is left of the
 * alternate stack and writes the answer into the lab's shared memory.
 *
 * Usage: after-exec DESCRIPTOR OFFSET
 */
#include "signal_state.h"
#include <stdlib.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    if (argc != 3)
        return EXIT_FAILURE;
    struct signal_state state;
    query_signal_state(&state);
    ssize_t written = pwrite(atoi(argv[1]), &state, sizeof state, atol(argv[2]));
    return written == (ssize_t)sizeof state ? EXIT_SUCCESS : EXIT_FAILURE;
}
