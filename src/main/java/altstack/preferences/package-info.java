/// What is kept between one start of AltStack and the next: settings, progress through the course,
/// and drafts of unsaved text. [UserFolders] says where. Nothing here needs JavaFX.
@NullMarked
package altstack.preferences;

import org.jspecify.annotations.NullMarked;
