/// What all the features of one window share: its runs, the one on show, and the selected frame.
@NullMarked
package altstack.ui.session;

import org.jspecify.annotations.NullMarked;
