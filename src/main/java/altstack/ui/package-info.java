/// The window. `model` holds its state and no controls, `view` holds controls and no state of
/// consequence, and this package wires them together.
@NullMarked
package altstack.ui;

import org.jspecify.annotations.NullMarked;
