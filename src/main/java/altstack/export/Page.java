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

/// One self-contained HTML file, which asks for nothing from anywhere.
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
        // With no "<" in it, the data can end neither its element nor a comment.
        String data = Json.compact(PageData.of(story, theme, progress)).replace("<", "\\u003c");
        return frame(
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

    static String frame(String title, Theme theme, String body) {
        return fill(
                "frame.html",
                Map.of(
                        "title",
                        Markup.text(title),
                        "body",
                        body,
                        "style",
                        ":root{color-scheme:" + (theme == Theme.DARK ? "dark;" : "light;") + theme.variables("--")
                                + "}\n" + Markup.fonts() + Assets.text("page/page.css")));
    }

    /// In one pass, so that a user's text is never taken for a placeholder.
    private static String fill(String template, Map<String, String> values) {
        return Pattern.compile("\\{\\{(\\w+)}}")
                .matcher(Assets.text("page/" + template))
                .replaceAll(place -> Matcher.quoteReplacement(requireNonNull(values.get(place.group(1)))));
    }
}
