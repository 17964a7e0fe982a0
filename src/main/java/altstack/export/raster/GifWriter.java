package altstack.export.raster;

import altstack.diagram.Colour;
import altstack.diagram.Role;
import altstack.diagram.Theme;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.awt.image.IndexColorModel;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageTypeSpecifier;
import javax.imageio.ImageWriter;
import javax.imageio.metadata.IIOMetadata;
import javax.imageio.metadata.IIOMetadataNode;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.jspecify.annotations.Nullable;

/// An animated GIF that loops. Each frame holds only the rectangle that changed.
public final class GifWriter {
    public static final int FRAMES_PER_SECOND = 20;

    private static final String FORMAT = "javax_imageio_gif_image_1.0";
    private static final int TRANSPARENT = 255;

    private final ImageWriter writer =
            ImageIO.getImageWritersByFormatName("gif").next();
    private final ImageOutputStream stream;
    private final int[] palette;
    private final IndexColorModel colours;

    /// A cache from a colour, reduced to 6 bits a channel, to 1 + the index of the nearest palette entry. 0 is unknown.
    private final short[] nearest = new short[1 << 18];

    private byte[] shown = new byte[0];
    private @Nullable BufferedImage pending;
    private Rectangle pendingArea = new Rectangle();
    private long pendingSince;

    public GifWriter(OutputStream out, Theme theme) throws IOException {
        palette = palette(theme);
        colours = new IndexColorModel(
                8,
                TRANSPARENT + 1,
                Arrays.copyOf(palette, TRANSPARENT + 1),
                0,
                false,
                TRANSPARENT,
                java.awt.image.DataBuffer.TYPE_BYTE);
        stream = new MemoryCacheImageOutputStream(out);
        writer.setOutput(stream);
        writer.prepareWriteSequence(null);
    }

    /// A GIF has only 256 colours. A picture uses the theme's colours and the blends that antialiasing makes between
    /// them, so the palette is built from those.
    private static int[] palette(Theme theme) {
        Set<Colour> all = new LinkedHashSet<>();
        Colour background = theme.of(Role.BACKGROUND);
        Colour text = theme.of(Role.TEXT);
        List<Role> hues = List.of(Role.MUTED, Role.CALL, Role.KERNEL, Role.HANDLER, Role.DANGER, Role.POINTER);
        Stream.of(Role.values()).map(theme::of).forEach(all::add);
        blend(all, background, text, 24);
        for (Role hue : hues) {
            blend(all, background, theme.of(hue), 14);
            blend(all, theme.wash(hue, false), text, 9);
            blend(all, theme.wash(hue, true), text, 9);
        }
        return all.stream().limit(TRANSPARENT).mapToInt(Colour::argb).toArray();
    }

    private static void blend(Set<Colour> all, Colour from, Colour to, int shades) {
        IntStream.range(0, shades).forEach(shade -> all.add(from.towards(to, (double) shade / shades)));
    }

    private byte indexOf(int rgb) {
        int key = (rgb >> 6 & 0x3f000) | (rgb >> 4 & 0xfc0) | (rgb >> 2 & 0x3f);
        if (nearest[key] == 0) {
            nearest[key] = (short) (1
                    + IntStream.range(0, palette.length)
                            .boxed()
                            .min(Comparator.comparingInt(index -> distance(palette[index], rgb)))
                            .orElseThrow());
        }
        return (byte) (nearest[key] - 1);
    }

    private static int distance(int one, int other) {
        return IntStream.of(0, 8, 16)
                .map(shift -> (one >> shift & 0xff) - (other >> shift & 0xff))
                .map(difference -> difference * difference)
                .sum();
    }

    public void add(BufferedImage image, long millis) throws IOException {
        int[] pixels = ((DataBufferInt) image.getRaster().getDataBuffer()).getData();
        byte[] changes = new byte[pixels.length];
        if (shown.length == 0) {
            shown = new byte[pixels.length];
            Arrays.fill(shown, (byte) TRANSPARENT);
        }
        Rectangle changed = new Rectangle(-1, -1);
        for (int i = 0; i < pixels.length; i++) {
            byte index = indexOf(pixels[i]);
            changes[i] = index == shown[i] ? (byte) TRANSPARENT : index;
            if (index != shown[i]) {
                shown[i] = index;
                changed.add(new Rectangle(i % image.getWidth(), i / image.getWidth(), 1, 1));
            }
        }
        if (!changed.isEmpty()) {
            flush(millis);
            pending = new BufferedImage(changed.width, changed.height, BufferedImage.TYPE_BYTE_INDEXED, colours);
            for (int y = 0; y < changed.height; y++) {
                int start = (changed.y + y) * image.getWidth() + changed.x;
                pending.getRaster()
                        .setDataElements(
                                0, y, changed.width, 1, Arrays.copyOfRange(changes, start, start + changed.width));
            }
            pendingArea = changed;
        }
    }

    /// Writes the pending frame. A GIF frame stores its own duration, which is known only when the next one arrives.
    private void flush(long until) throws IOException {
        if (pending != null) {
            IIOMetadata metadata = writer.getDefaultImageMetadata(new ImageTypeSpecifier(pending), null);
            IIOMetadataNode root = new IIOMetadataNode(FORMAT);
            root.appendChild(node(
                    "ImageDescriptor",
                    "imageLeftPosition",
                    pendingArea.x,
                    "imageTopPosition",
                    pendingArea.y,
                    "imageWidth",
                    pendingArea.width,
                    "imageHeight",
                    pendingArea.height,
                    "interlaceFlag",
                    false));
            root.appendChild(node(
                    "GraphicControlExtension",
                    "disposalMethod",
                    "doNotDispose",
                    "userInputFlag",
                    false,
                    "transparentColorFlag",
                    true,
                    "delayTime",
                    Math.clamp(until / 10 - pendingSince / 10, 2, 0xffff),
                    "transparentColorIndex",
                    TRANSPARENT));
            if (pendingSince == 0) {
                IIOMetadataNode loopForever =
                        node("ApplicationExtension", "applicationID", "NETSCAPE", "authenticationCode", "2.0");
                loopForever.setUserObject(new byte[] {1, 0, 0});
                root.appendChild(new IIOMetadataNode("ApplicationExtensions")).appendChild(loopForever);
            }
            metadata.mergeTree(FORMAT, root);
            writer.writeToSequence(new IIOImage(pending, null, metadata), null);
            stream.flush();
            pendingSince = until;
        }
    }

    private static IIOMetadataNode node(String name, Object... attributes) {
        IIOMetadataNode node = new IIOMetadataNode(name);
        for (int i = 0; i < attributes.length; i += 2) {
            node.setAttribute(attributes[i].toString(), attributes[i + 1].toString());
        }
        return node;
    }

    public void finish(long millis) throws IOException {
        flush(millis);
        writer.endWriteSequence();
        stream.close();
    }
}
