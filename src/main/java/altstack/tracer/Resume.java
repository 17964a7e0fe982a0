package altstack.tracer;

import altstack.recording.Signal;
import org.jspecify.annotations.Nullable;

/// How a stopped thread goes on.
///
/// @param signal the signal to let through, if any
record Resume(How how, @Nullable Signal signal) {
    static final Resume RUN = new Resume(How.RUN, null);

    enum How {
        /// Until the next signal, or the next system call that the filter stops.
        RUN,
        /// Until the next signal, or the start or end of any system call.
        TO_SYSTEM_CALL,
        /// For one instruction.
        STEP,
        /// The kernel deals with the signal, and the thread pauses before it runs any instruction. If the signal has
        /// a handler, that is at the handler's start.
        DELIVER_AND_PAUSE,
        /// It stays stopped until SIGCONT, as it would untraced.
        STAY_STOPPED
    }
}
