/// Pure functions from a replay to what it means: the report, the findings and the POSIX table.
@NullMarked
package altstack.analysis;

import org.jspecify.annotations.NullMarked;
