/// Turns pictures into pixels, and those into GIF and MP4.
///
/// It draws with Java 2D, which needs no display and no toolkit thread, so that the window stays
/// responsive during an export.
@NullMarked
package altstack.export.raster;

import org.jspecify.annotations.NullMarked;
