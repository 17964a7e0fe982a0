package altstack.diagram;

import altstack.recording.Assets;
import java.text.BreakIterator;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/// The bundled fonts, with their own measurements, so that layout needs no graphics toolkit.
public enum Typeface {
    REGULAR("Inter-Regular.otf"),
    BOLD("Inter-SemiBold.otf"),
    MONO("JetBrainsMono-Regular.ttf");

    private static final Map<Typeface, GlyphWidths> WIDTHS = new ConcurrentHashMap<>();

    private final String file;

    Typeface(String file) {
        this.file = file;
    }

    /// The font's path among the assets.
    public String asset() {
        return "fonts/" + file;
    }

    public double width(String text, double size) {
        GlyphWidths widths = WIDTHS.computeIfAbsent(this, face -> new GlyphWidths(Assets.bytes(face.asset())));
        double ems = 0;
        for (int i = 0; i < text.length(); i++) {
            ems += widths.of(text.charAt(i));
        }
        return ems * size;
    }

    /// The text, with its end replaced by an ellipsis if it is too wide.
    public String shorten(String text, double size, double width) {
        if (width(text, size) <= width) {
            return text;
        }
        double room = width - width("…", size);
        int end = 0;
        while (end < text.length()) {
            int next = text.offsetByCodePoints(end, 1);
            room -= width(text.substring(end, next), size);
            if (room < 0) {
                break;
            }
            end = next;
        }
        return text.substring(0, end).stripTrailing() + "…";
    }

    /// Breaks a text between words, into lines of about equal length.
    public List<String> wrap(String text, double size, double width) {
        List<String> full = breakLines(text, size, width);
        List<String> even =
                breakLines(text, size, Math.min(width, width(text, size) / Math.max(1, full.size()) + 8 * size));
        return even.size() == full.size() && even.stream().noneMatch(line -> line.endsWith("…")) ? even : full;
    }

    private List<String> breakLines(String text, double size, double width) {
        List<String> lines = new ArrayList<>();
        BreakIterator breaks = BreakIterator.getLineInstance(Locale.ROOT);
        breaks.setText(text);
        int start = 0;
        int fits = 0;
        for (int end = breaks.next(); end != BreakIterator.DONE; end = breaks.next()) {
            if (fits > start && width(text.substring(start, end).strip(), size) > width) {
                lines.add(shorten(text.substring(start, fits).strip(), size, width));
                start = fits;
            }
            fits = end;
        }
        if (fits > start) {
            lines.add(shorten(text.substring(start).strip(), size, width));
        }
        return lines;
    }
}
