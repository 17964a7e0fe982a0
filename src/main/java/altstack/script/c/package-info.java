/// The C program that a script stands for.
///
/// Which lines run inside a handler depends on what the kernel did, so the program is written from
/// a recording of the script, and not from its text alone.
@NullMarked
package altstack.script.c;

import org.jspecify.annotations.NullMarked;
