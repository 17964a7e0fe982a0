#include <csignal>
#include <vector>

namespace crash {
template <typename T> struct Reporter {
    static void on_signal(int) {}
};
} // namespace crash

int main()
{
    std::vector<char> memory(64 * 1024);
    stack_t stack{memory.data(), 0, memory.size()};
    struct sigaction action {};
    action.sa_handler = crash::Reporter<int>::on_signal;
    action.sa_flags = SA_ONSTACK;
    return sigaltstack(&stack, nullptr) || sigaction(SIGUSR1, &action, nullptr) || std::raise(SIGUSR1);
}
