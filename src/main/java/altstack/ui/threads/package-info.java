/// The overview of all threads, in which the user chooses those that the stage shows.
@NullMarked
package altstack.ui.threads;

import org.jspecify.annotations.NullMarked;
