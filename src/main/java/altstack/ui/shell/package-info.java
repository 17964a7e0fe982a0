/// The window's frame: the top bar, the arrangement of the features' views, and the keys that reach them.
@NullMarked
package altstack.ui.shell;

import org.jspecify.annotations.NullMarked;
