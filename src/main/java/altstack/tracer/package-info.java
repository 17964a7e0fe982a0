/// Runs any program under ptrace, and records it in the lab's own events.
///
/// [Tracer] is the way in. One thread does all the tracing: [TraceLoop] hands each stop to
/// [SystemCalls], [Signals] or [Stepping]. Nothing is ever written to the program's memory.
@NullMarked
package altstack.tracer;

import org.jspecify.annotations.NullMarked;
