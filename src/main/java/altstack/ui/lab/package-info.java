/// The lab: the buttons and the command line that add to a script, and the panel that shows and edits it.
@NullMarked
package altstack.ui.lab;

import org.jspecify.annotations.NullMarked;
