/// Writes a run as a web page, pictures, a video, subtitles or C. Start at [Exporter].
@NullMarked
package altstack.export;

import org.jspecify.annotations.NullMarked;
