/// What the window shows and what the user can do, with no controls in sight.
///
/// Everything here belongs to the JavaFX thread, except [Bench], which has a thread of its own.
@NullMarked
package altstack.ui.model;

import org.jspecify.annotations.NullMarked;
