/// The disposable JVM in which a script's calls are really made.
///
/// It knows nothing of scripts. Its worker threads call the C functions that their mailboxes name,
/// so that all the thinking stays in the lab's process, which no lesson can kill.
@NullMarked
package altstack.lab.host;

import org.jspecify.annotations.NullMarked;
