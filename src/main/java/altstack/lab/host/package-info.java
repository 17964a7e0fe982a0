/// The disposable JVM in which a script's calls are really made.
///
/// It knows nothing of scripts. Its worker threads call the C functions that their mailboxes name,
/// so the recording and every decision stay in the lab's own process, which no lesson can kill.
@NullMarked
package altstack.lab.host;

import org.jspecify.annotations.NullMarked;
