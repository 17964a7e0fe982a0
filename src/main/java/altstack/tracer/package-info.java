/// Runs any program under ptrace and records what happens to its signals and stacks.
///
/// Data flows one way. `TraceLoop` decodes each ptrace stop to a `Stop`. The thread's `ThreadTracker` turns that into
/// events and a `Resume`. `TraceRecorder` keeps the events in order, and none is changed once it has been written.
@NullMarked
package altstack.tracer;

import org.jspecify.annotations.NullMarked;
