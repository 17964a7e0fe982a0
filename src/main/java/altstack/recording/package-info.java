/// What was captured from a running process, and the `.altstack` file that holds it.
///
/// Everything here is plain data that means the same on any operating system. Component names are
/// the file's field names, so renaming one changes the format.
@NullMarked
package altstack.recording;

import org.jspecify.annotations.NullMarked;
