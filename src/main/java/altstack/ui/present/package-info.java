/// Presenting: one slide that fills the screen, for a projector and a clicker.
@NullMarked
package altstack.ui.present;

import org.jspecify.annotations.NullMarked;
