/// The Export dialog, and the captions that the user has reworded in it.
@NullMarked
package altstack.ui.export;

import org.jspecify.annotations.NullMarked;
