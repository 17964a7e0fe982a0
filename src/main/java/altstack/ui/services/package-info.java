/// What every view model may need: messages for the user, background work, the settings and file dialogs.
@NullMarked
package altstack.ui.services;

import org.jspecify.annotations.NullMarked;
