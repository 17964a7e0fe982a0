package altstack.linux.arch;

import altstack.recording.StackT;

/// The parts of a `ucontext_t` that say where `swapcontext` or `setcontext` is about to go.
///
/// @param stack `uc_stack`, which means something only if the context was prepared for `makecontext`
/// @param sp the stack pointer that the thread will have
public record UserContext(StackT stack, long sp) {}
