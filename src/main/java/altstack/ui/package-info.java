/// The window. This package starts JavaFX and opens one; each package below it holds one feature.
///
/// A feature has a view model, which holds its state and its actions and no controls, and views, which
/// show that state. View models and views belong to the JavaFX thread. Whatever may block goes through
/// a [altstack.ui.services.BackgroundQueue].
@NullMarked
package altstack.ui;

import org.jspecify.annotations.NullMarked;
