/// Showing and editing source text, whether a script or C.
@NullMarked
package altstack.ui.source;

import org.jspecify.annotations.NullMarked;
