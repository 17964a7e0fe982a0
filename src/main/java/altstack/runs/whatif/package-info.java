/// Changing a script so that one of the kernel's questions, a gate, gets the other answer.
///
/// [WhatIfs] works out the change from a recording, and [Rewriter] fits the rest of the script to what then happens.
/// Nothing here starts a process.
@NullMarked
package altstack.runs.whatif;

import org.jspecify.annotations.NullMarked;
