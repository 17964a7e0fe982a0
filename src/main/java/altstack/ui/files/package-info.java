/// Opening and saving files, and restoring drafts that were never saved.
@NullMarked
package altstack.ui.files;

import org.jspecify.annotations.NullMarked;
