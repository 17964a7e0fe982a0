/// Everything that differs from one CPU to another. [Architecture] is the interface, and the classes whose names
/// start with `Amd64` implement it for x86-64.
@NullMarked
package altstack.linux.arch;

import org.jspecify.annotations.NullMarked;
