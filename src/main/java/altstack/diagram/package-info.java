/// Lays a step out as keyed shapes, and moves from one layout to the next.
///
/// A picture is a pure function of the recording, the step, the time, the theme and the size. So
/// the window, the exports and the tests all see the same thing, and none of it needs a screen.
/// Lengths are in units of one pixel of a 1600 × 900 window.
@NullMarked
package altstack.diagram;

import org.jspecify.annotations.NullMarked;
