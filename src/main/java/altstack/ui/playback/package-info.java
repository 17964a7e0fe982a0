/// Which step of which run is on show, and moving on from it: stepping, playing, the timeline and animation.
@NullMarked
package altstack.ui.playback;

import org.jspecify.annotations.NullMarked;
