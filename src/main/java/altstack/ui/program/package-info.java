/// "My program": editing a C file or choosing an executable, and running it under the tracer.
@NullMarked
package altstack.ui.program;

import org.jspecify.annotations.NullMarked;
