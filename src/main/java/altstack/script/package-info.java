/// The `.lab` language: text to commands and back, the course that is written in it, and the C
/// program that a script stands for.
@NullMarked
package altstack.script;

import org.jspecify.annotations.NullMarked;
