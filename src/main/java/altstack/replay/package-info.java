/// Folds a recording's events into the state at any step, and puts that state into words.
///
/// Everything here is a pure function of the recording.
@NullMarked
package altstack.replay;

import org.jspecify.annotations.NullMarked;
