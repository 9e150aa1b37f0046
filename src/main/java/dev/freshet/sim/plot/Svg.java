package dev.freshet.sim.plot;

import com.google.common.xml.XmlEscapers;
import com.google.errorprone.annotations.FormatMethod;
import java.util.Locale;

/** A white sheet of fixed width to draw on. */
final class Svg {
    static final int WIDTH = 700;
    static final String INK = "#222b33";
    static final String FAINT_INK = "#5b6770";
    static final String GRID = "#e3e7ea";

    /** A generous mean for a sans-serif face at the sheet's size. */
    private static final double CHARACTER_WIDTH = 7.2;

    private final StringBuilder shapes = new StringBuilder();

    static double widthOf(String text) {
        return CHARACTER_WIDTH * text.length();
    }

    static String escape(String text) {
        return XmlEscapers.xmlContentEscaper().escape(text);
    }

    @FormatMethod
    void draw(String format, Object... values) {
        shapes.append(String.format(Locale.ROOT, format, values)).append('\n');
    }

    void text(double x, double y, String anchor, String colour, String text) {
        draw("<text x='%.1f' y='%.1f' text-anchor='%s' fill='%s'>%s</text>", x, y, anchor, colour, escape(text));
    }

    void heading(double y, int size, String text) {
        double fitting = Math.min(size, 12 * (WIDTH - 24) / widthOf(text));
        draw(
                "<text x='12' y='%.1f' font-size='%.1f' font-weight='bold' fill='%s'>%s</text>",
                y, fitting, INK, escape(text));
    }

    void line(double x1, double y1, double x2, double y2, String colour) {
        draw("<path d='M%.1f %.1fL%.1f %.1f' stroke='%s'/>", x1, y1, x2, y2, colour);
    }

    String finish(double height, String title) {
        return String.format(Locale.ROOT, """
                <svg xmlns='http://www.w3.org/2000/svg' width='%1$d' height='%2$.0f' viewBox='0 0 %1$d %2$.0f' role='img' \
                font-family='Helvetica, Arial, sans-serif' font-size='13'>
                <title>%3$s</title>
                <rect width='100%%' height='100%%' fill='white'/>
                %4$s</svg>
                """, WIDTH, height, escape(title), shapes);
    }
}
