package dev.freshet.loadtest;

import com.google.common.xml.XmlEscapers;
import com.google.errorprone.annotations.FormatMethod;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Panels of bars in one SVG. A bar is a median, and its dots are the samples, from the first down to the last. */
final class Plot {
    private static final int LEFT = 170;
    private static final int SPAN = 440;
    private static final int BAR = 20;

    private final StringBuilder shapes = new StringBuilder();
    private int top = 8;

    void panel(String title, Map<String, List<Double>> series) {
        double most = series.values().stream().flatMap(List::stream).reduce(1e-9, Math::max);
        draw("<text x='10' y='%d' font-weight='bold'>%s</text>", top + 16, escape(title));
        top += 26;
        series.forEach((name, values) -> {
            double median = Results.percentile(values, 50);
            draw("<text x='%d' y='%d' text-anchor='end'>%s</text>", LEFT - 8, top + 15, escape(name));
            draw(
                    "<rect x='%d' y='%d' width='%.1f' height='%d' fill='%s'/>",
                    LEFT,
                    top,
                    SPAN * Math.max(0, median) / most,
                    BAR,
                    name.startsWith("Freshet") ? "#3b9ad9" : "#b4bcc4");
            for (int i = 0; i < values.size(); i++) {
                draw(
                        "<circle cx='%.1f' cy='%.1f' r='2'/>",
                        LEFT + SPAN * Math.max(0, values.get(i)) / most, top + BAR * (i + 0.5) / values.size());
            }
            draw("<text x='%d' y='%d'>%s</text>", LEFT + SPAN + 12, top + 15, Results.number(median));
            top += BAR + 6;
        });
        top += 8;
    }

    String svg() {
        return "<svg xmlns='http://www.w3.org/2000/svg' width='700' height='" + top
                + "' font-family='sans-serif' font-size='13'>\n<rect width='100%' height='100%' fill='white'/>\n"
                + shapes + "</svg>\n";
    }

    @FormatMethod
    private void draw(String format, Object... values) {
        shapes.append(String.format(Locale.ROOT, format, values)).append('\n');
    }

    private static String escape(String text) {
        return XmlEscapers.xmlContentEscaper().escape(text);
    }
}
