// Turns a fault into an exception, twice. Unwinding does not restore the signal mask.
#include <csignal>
#include <stdexcept>

static void on_segv(int)
{
    throw std::runtime_error("fault");
}

int main()
{
    std::signal(SIGSEGV, on_segv);
    for (int i = 0; i < 2; i++) {
        try {
            *static_cast<volatile int *>(nullptr) = i;
        } catch (const std::runtime_error &) {
        }
    }
}
