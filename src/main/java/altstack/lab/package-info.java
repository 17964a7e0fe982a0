/// Runs a script's commands in a host process and records what the kernel does.
///
/// Lessons kill their process on purpose, so the commands run in a separate JVM, the *host*. Each
/// thread of a script is a *worker* thread there, which takes requests from a *mailbox* in shared
/// memory. One more worker, the *helper*, makes the calls that the lab needs for itself.
///
/// [Lab] is the way in, and [Labs] keeps a spare one ready. [CommandExecutor] turns a command into an
/// [Operation]. Its [Reply] says whether it completed or ended up in a signal handler. The host may
/// die at any instant, so every exchange with it can also end in a [HostDiedException].
@NullMarked
package altstack.lab;

import org.jspecify.annotations.NullMarked;
