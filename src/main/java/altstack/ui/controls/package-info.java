/// Controls that several features share, and the fonts, styles and canvas that they draw with.
@NullMarked
package altstack.ui.controls;

import org.jspecify.annotations.NullMarked;
