/// The views of one step: the picture of the stacks, called the stage, with its caption and its side panels.
@NullMarked
package altstack.ui.stage;

import org.jspecify.annotations.NullMarked;
