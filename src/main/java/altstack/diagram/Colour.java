package altstack.diagram;

import java.util.HexFormat;

/// A colour with 8 bits each of alpha, red, green and blue.
public record Colour(int argb) {
    public static final Colour CLEAR = new Colour(0);

    static Colour rgb(int rgb) {
        return new Colour(0xFF00_0000 | rgb);
    }

    public int channel(int shift) {
        return (argb >>> shift) & 0xFF;
    }

    public boolean isClear() {
        return channel(24) == 0;
    }

    /// A clear colour takes on the other's hue, so that fading in does not pass through black.
    public Colour towards(Colour other, double share) {
        Colour from = isClear() ? new Colour(other.argb & 0xFF_FFFF) : this;
        Colour to = other.isClear() ? new Colour(argb & 0xFF_FFFF) : other;
        int mixed = 0;
        for (int shift = 0; shift < 32; shift += 8) {
            mixed |= (int) Math.round(Point.between(from.channel(shift), to.channel(shift), share)) << shift;
        }
        return new Colour(mixed);
    }

    /// `#rrggbb`, or `#rrggbbaa` if it is not opaque.
    public String css() {
        return "#" + HexFormat.of().toHexDigits(Integer.rotateLeft(argb, 8)).substring(0, channel(24) == 0xFF ? 6 : 8);
    }
}
