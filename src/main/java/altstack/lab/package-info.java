/// Runs a script's commands in a host process and records what the kernel does.
///
/// [Lab] is the way in, and [Labs] keeps one warm. The host may die at any instant, so every
/// exchange with it can end in [HostDiedException], and every call can end in a handler, as [Diverted].
@NullMarked
package altstack.lab;

import org.jspecify.annotations.NullMarked;
