package altstack.ui.view;

import static java.util.Objects.requireNonNullElse;

import altstack.diagram.Typeface;
import altstack.recording.Assets;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import javafx.scene.text.Font;

/// The bundled fonts, as JavaFX knows them.
public final class Fonts {
    private static final Map<Typeface, String> NAMES = new EnumMap<>(Typeface.class);
    private static final Map<Map.Entry<Typeface, Double>, Font> SIZES = new HashMap<>();

    private Fonts() {}

    static void load() {
        for (Typeface face : Typeface.values()) {
            NAMES.computeIfAbsent(
                    face,
                    _ -> requireNonNullElse(
                                    Font.loadFont(Assets.url(face.asset()).toExternalForm(), 15), Font.getDefault())
                            .getName());
        }
    }

    public static Font of(Typeface face, double size) {
        return SIZES.computeIfAbsent(Map.entry(face, size), _ -> {
            load();
            return new Font(NAMES.get(face), size);
        });
    }
}
