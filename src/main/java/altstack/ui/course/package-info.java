/// The course: the list of lessons, progress through it, and the table of POSIX clauses.
@NullMarked
package altstack.ui.course;

import org.jspecify.annotations.NullMarked;
