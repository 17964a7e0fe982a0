/// Writes a run as a web page, pictures, a video, subtitles or C. [Exporter] is the way in.
@NullMarked
package altstack.export;

import org.jspecify.annotations.NullMarked;
