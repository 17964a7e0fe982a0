package altstack.export;

import static java.util.Objects.requireNonNull;

import altstack.diagram.Theme;
import altstack.recording.Assets;
import altstack.recording.InputException;
import altstack.recording.Json;
import altstack.recording.Numbers;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/// One self-contained HTML file: its script, styles and fonts are inside it, so it makes no network request.
final class Page {
    static final int MAX_STEPS = 1000;

    private Page() {}

    /// @param links markup for the page's navigation
    static String of(Storyboard story, Theme theme, String links, DoubleConsumer progress) throws InputException {
        if (story.size() > MAX_STEPS) {
            throw new InputException("a page can hold " + Numbers.counted(MAX_STEPS, "step") + ", and this is "
                    + Numbers.grouped(story.size()) + ". Choose a range of steps, such as --steps " + story.first()
                    + "-" + (story.first() + MAX_STEPS - 1) + ".");
        }
        // The data goes inside a <script> element. With every "<" escaped, a user's text cannot close that element.
        String data = Json.compact(PageData.of(story, theme, progress)).replace("<", "\\u003c");
        return document(
                story.title(),
                theme,
                fill(
                        "player.html",
                        Map.of(
                                "title",
                                Markup.text(story.title()),
                                "provenance",
                                Markup.text(story.provenance()),
                                "links",
                                links,
                                "data",
                                data,
                                "script",
                                Assets.text("page/player.js"))));
    }

    /// A whole HTML document around the given body, with the theme's colours and the fonts.
    static String document(String title, Theme theme, String body) {
        return ExportStamp.HTML.addTo(fill(
                "frame.html",
                Map.of(
                        "title",
                        Markup.text(title),
                        "body",
                        body,
                        "style",
                        ":root{color-scheme:" + (theme == Theme.DARK ? "dark;" : "light;") + theme.variables("--")
                                + "}\n" + Markup.fonts() + Assets.text("page/page.css"))));
    }

    /// Replaces each `{{name}}` in a template. It makes one pass, so a user's text is never taken for a placeholder.
    private static String fill(String template, Map<String, String> values) {
        return Pattern.compile("\\{\\{(\\w+)}}")
                .matcher(Assets.text("page/" + template))
                .replaceAll(place -> Matcher.quoteReplacement(requireNonNull(values.get(place.group(1)))));
    }
}
