/// Names, source lines and call stacks for a traced program's addresses, from elfutils' libdw.
@NullMarked
package altstack.tracer.symbols;

import org.jspecify.annotations.NullMarked;
