/*
 * The two things that C cannot say: "read the stack pointer" and "ask the kernel without calling
 * a function". A call would push a return address, and the lab's own bookkeeping must leave no
 * trace on the stack that it is measuring.
 */
#ifndef ALTSTACK_X86_64_H
#define ALTSTACK_X86_64_H

#include <stdint.h>

/* Code that becomes part of its caller and has no frame of its own. */
#define FRAMELESS static inline __attribute__((always_inline))

FRAMELESS uintptr_t stack_pointer(void)
{
    uintptr_t value;
    __asm__ volatile("mov %%rsp, %0" : "=r"(value) : : "memory");
    return value;
}

/* Returns the system call's result, or minus the error number. */
FRAMELESS long raw_syscall(long number, long first, long second, long third, long fourth)
{
    register long r10 __asm__("r10") = fourth;
    long result;
    __asm__ volatile("syscall"
                     : "=a"(result)
                     : "a"(number), "D"(first), "S"(second), "d"(third), "r"(r10)
                     : "rcx", "r11", "memory");
    return result;
}

#endif
