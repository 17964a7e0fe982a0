/// What if: flipping one of the kernel's gates, and running the script that results.
@NullMarked
package altstack.ui.whatif;

import org.jspecify.annotations.NullMarked;
