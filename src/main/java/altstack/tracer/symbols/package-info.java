/// Says what is at an address in a traced program's code: its function, its source line, its owner, and how to find its
/// caller. It reads only local files, and never asks a debuginfod server.
@NullMarked
package altstack.tracer.symbols;

import org.jspecify.annotations.NullMarked;
