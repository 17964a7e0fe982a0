/// Two runs side by side.
@NullMarked
package altstack.ui.compare;

import org.jspecify.annotations.NullMarked;
