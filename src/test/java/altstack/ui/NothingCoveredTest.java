package altstack.ui;

import static org.assertj.core.api.Assertions.assertThat;

import altstack.diagram.Area;
import altstack.ui.controls.PictureView;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javafx.geometry.Bounds;
import javafx.scene.Node;
import javafx.scene.image.PixelFormat;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/// No message, panel or zoom may take away what the user is looking at.
class NothingCoveredTest {
    @TempDir
    Path home;

    private static Bounds boundsOf(Driver ui, String query) {
        Node node = ui.lookup(query).query();
        return Driver.get(() -> node.localToScene(node.getLayoutBounds()));
    }

    @Test
    void theOfferOfUnsavedWorkHasARowOfItsOwn() throws Exception {
        try (Driver ui = new Driver(home, "first-delivery")) {
            ui.interact(() ->
                    ui.session().messages().ask("Unsaved work", new LinkedHashMap<>(Map.of("Restore", () -> {}))));
            assertThat(ui.settle().text("#question")).contains("Restore");
            assertThat(boundsOf(ui, "#question").getMaxY())
                    .isLessThanOrEqualTo(boundsOf(ui, "#stage").getMinY());
        }
    }

    @Test
    void noListingTakesRoomFromTheStage() throws Exception {
        try (Driver ui = new Driver(home, "first-delivery")) {
            Bounds stage = boundsOf(ui.typed("]"), "#stage");
            for (String tab : List.of("#c-tab", "#script-tab", "#short-c-tab")) {
                assertThat(boundsOf(ui.click(tab), "#stage")).as(tab).isEqualTo(stage);
            }
        }
    }

    @Test
    void zoomInAPresentationLeavesTheCaptionWhereItWas() throws Exception {
        try (Driver ui = new Driver(home, "first-delivery")) {
            PictureView slide = ui.typed("]").key(KeyCode.F5).lookup("#slide").query();
            Area caption = ui.picture("#slide").pieces().stream()
                    .filter(piece -> piece.key().equals("words"))
                    .findFirst()
                    .orElseThrow()
                    .shape()
                    .bounds()
                    .inset(0, 4);
            Area stacks = new Area(0, 0, caption.width(), caption.y() - 10);
            int[] captionBefore = pixels(slide, caption);
            int[] stacksBefore = pixels(slide, stacks);

            ui.typed("++++");
            assertThat(Arrays.equals(pixels(slide, stacks), stacksBefore)).isFalse();
            assertThat(Arrays.equals(pixels(slide, caption), captionBefore)).isTrue();
        }
    }

    /// What the view shows where an area of its picture is when there is no zoom.
    private static int[] pixels(PictureView view, Area area) {
        return Driver.get(() -> {
            double scale = view.getWidth() / view.picture().width();
            int width = (int) (area.width() * scale) - 1;
            int height = (int) (area.height() * scale);
            int[] pixels = new int[width * height];
            view.snapshot(null, null)
                    .getPixelReader()
                    .getPixels(
                            0,
                            (int) (area.y() * scale),
                            width,
                            height,
                            PixelFormat.getIntArgbInstance(),
                            pixels,
                            0,
                            width);
            return pixels;
        });
    }
}
