package dev.freshet.sim;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Series of points, drawn as lines or, if the points have names in place of an x, as bars. Eight series at most. */
public final class Figure {
    private static final Pattern NAME = Pattern.compile("[a-z0-9-]+");
    private static final int MAX_SERIES = 8;

    /** A point of a line, or a bar if it has a category. */
    public record Point(String series, @Nullable String category, Measure x, Measure y) {}

    private final String name;
    private final String title;
    private final String xLabel;
    private final String yLabel;
    private final List<Point> points = new ArrayList<>();
    private boolean logX;
    private boolean logY;
    private boolean closeUp;
    private boolean featured;

    Figure(String name, String title, String xLabel, String yLabel) {
        if (!NAME.matcher(name).matches()) {
            throw new IllegalArgumentException("not a name for a file: " + name);
        }
        this.name = name;
        this.title = title;
        this.xLabel = xLabel;
        this.yLabel = yLabel;
    }

    /** A line joins its series' points in the order given. A series of one point is a mark, as for a published value. */
    public Figure point(String series, double x, Measure y) {
        return point(series, Measure.constant(x), y);
    }

    /** A point whose x is measured too, as in a trade-off. */
    public Figure point(String series, Measure x, Measure y) {
        return add(new Point(series, null, x, y));
    }

    public Figure bar(String series, String category, Measure y) {
        return add(new Point(series, category, Measure.constant(0), y));
    }

    public Figure logX() {
        logX = true;
        return this;
    }

    public Figure logY() {
        logY = true;
        return this;
    }

    /** Lets the y axis of lines start above zero, where they differ by a small share. */
    public Figure closeUp() {
        closeUp = true;
        return this;
    }

    /** Shows the plot in docs/papers.md too: two or three for a paper. */
    public Figure featured() {
        featured = true;
        return this;
    }

    public String name() {
        return name;
    }

    public String title() {
        return title;
    }

    public String xLabel() {
        return xLabel;
    }

    public String yLabel() {
        return yLabel;
    }

    public List<Point> points() {
        return List.copyOf(points);
    }

    public boolean isLogX() {
        return logX;
    }

    public boolean isLogY() {
        return logY;
    }

    public boolean isCloseUp() {
        return closeUp;
    }

    public boolean isFeatured() {
        return featured;
    }

    private Figure add(Point point) {
        points.add(point);
        if ((points.get(0).category() == null) != (point.category() == null)
                || points.stream().map(Point::series).distinct().count() > MAX_SERIES) {
            throw new IllegalArgumentException(name + " mixes bars and lines, or has too many series");
        }
        return this;
    }
}
