/// The window's controls. Each view is handed the models that it shows.
@NullMarked
package altstack.ui.view;

import org.jspecify.annotations.NullMarked;
