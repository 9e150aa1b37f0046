package dev.freshet.sim.plot;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A plot of lines through points with whiskers. A point that its axes cannot show leaves a gap. */
public final class Lines {
    private static final int HEIGHT = 280;
    private static final int RIGHT = Svg.WIDTH - 32;
    private static final int LEGEND_ROW = 20;

    /** A point, and how far its whiskers reach to either side; NaN for none. */
    public record Point(double x, double xMargin, double y, double yMargin) {}

    /** An axis's caption, whether it is logarithmic, and whether it reaches zero however far the points are. */
    public record Scale(String label, boolean log, boolean fromZero) {
        Axis around(DoubleStream values) {
            return Axis.around(fromZero ? DoubleStream.concat(DoubleStream.of(0), values) : values, log);
        }

        String caption() {
            return log ? label + ", log scale" : label;
        }
    }

    private final Svg svg = new Svg();
    private final Axis xAxis;
    private final Axis yAxis;
    private final double left;
    private double top = 50;

    private Lines(Scale x, Scale y, List<Point> points) {
        xAxis = x.around(points.stream().flatMapToDouble(p -> reach(p.x(), p.xMargin())));
        yAxis = y.around(points.stream().flatMapToDouble(p -> reach(p.y(), p.yMargin())));
        left = 44
                + yAxis.ticks().stream()
                        .mapToDouble(tick -> Svg.widthOf(Axis.label(tick)))
                        .reduce(0, Math::max);
    }

    public static String svg(String title, Scale x, Scale y, Map<String, List<Point>> series) {
        Lines plot =
                new Lines(x, y, series.values().stream().flatMap(List::stream).toList());
        plot.svg.heading(26, 16, title);
        plot.legend(series);
        plot.axes(x.caption(), y.caption());
        List<List<Point>> all = List.copyOf(series.values());
        // Lone marks come last, so that no line hides them.
        IntStream.range(0, all.size())
                .boxed()
                .sorted(Comparator.comparing(index -> all.get(index).size() == 1))
                .forEach(index -> plot.series(index, all.get(index)));
        return plot.svg.finish(plot.top + HEIGHT + 54, title);
    }

    /** A lower whisker does not take an axis below zero for a quantity that is never there. */
    private static DoubleStream reach(double value, double margin) {
        return DoubleStream.of(value, value + margin, value >= 0 ? Math.max(0, value - margin) : value - margin);
    }

    private void legend(Map<String, List<Point>> series) {
        double x = 12;
        int index = 0;
        for (var entry : series.entrySet()) {
            double width = 30 + Svg.widthOf(entry.getKey());
            if (x > 12 && x + width > Svg.WIDTH) {
                x = 12;
                top += LEGEND_ROW;
            }
            if (entry.getValue().size() > 1) {
                stroke(index, String.format(Locale.ROOT, "M%.1f %.1fh24", x, top - 4));
            }
            mark(index++, x + 12, top - 4);
            svg.text(x + 30, top, "start", Svg.INK, entry.getKey());
            x += width + 20;
        }
        top += LEGEND_ROW;
    }

    private void axes(String xLabel, String yLabel) {
        double bottom = top + HEIGHT;
        for (double tick : yAxis.ticks()) {
            svg.line(left, y(tick), RIGHT, y(tick), Svg.GRID);
            svg.text(left - 8, y(tick) + 4, "end", Svg.FAINT_INK, Axis.label(tick));
        }
        for (double tick : xAxis.ticks()) {
            svg.line(x(tick), bottom, x(tick), bottom + 5, Svg.FAINT_INK);
            svg.text(x(tick), bottom + 20, "middle", Svg.FAINT_INK, Axis.label(tick));
        }
        svg.line(left, bottom, RIGHT, bottom, Svg.FAINT_INK);
        svg.text((left + RIGHT) / 2, bottom + 42, "middle", Svg.INK, xLabel);
        svg.draw(
                "<text transform='translate(22 %.1f) rotate(-90)' text-anchor='middle' font-size='%.1f' fill='%s'>%s</text>",
                top + HEIGHT / 2.0,
                Math.min(13, 13 * (HEIGHT + 90) / Svg.widthOf(yLabel)),
                Svg.INK,
                Svg.escape(yLabel));
    }

    private void series(int index, List<Point> points) {
        StringBuilder path = new StringBuilder();
        boolean joined = false;
        for (Point point : points) {
            if (shows(point)) {
                path.append(String.format(Locale.ROOT, "%s%.1f %.1f", joined ? "L" : "M", x(point.x()), y(point.y())));
            }
            joined = shows(point);
        }
        stroke(index, path.toString());
        for (Point point : points.stream().filter(this::shows).toList()) {
            double x = x(point.x());
            double y = y(point.y());
            if (point.yMargin() > 0) {
                svg.draw(
                        "<path d='M%.1f %.1fh6m-3 0V%.1fm-3 0h6' fill='none' stroke='%s'/>",
                        x - 3, y(point.y() - point.yMargin()), y(point.y() + point.yMargin()), Palette.colour(index));
            }
            if (point.xMargin() > 0) {
                svg.line(x(point.x() - point.xMargin()), y, x(point.x() + point.xMargin()), y, Palette.colour(index));
            }
            mark(index, x, y);
        }
    }

    private boolean shows(Point point) {
        return Axis.shows(point.x(), xAxis.log()) && Axis.shows(point.y(), yAxis.log());
    }

    private void stroke(int index, String path) {
        svg.draw(
                "<path d='%s' fill='none' stroke='%s' stroke-width='2' stroke-linejoin='round'/>",
                path, Palette.colour(index));
    }

    private void mark(int index, double x, double y) {
        svg.draw(
                "<path d='M%.1f %.1f%s' fill='%s' stroke='white' stroke-width='0.7'/>",
                x, y, Palette.shape(index), Palette.colour(index));
    }

    private double x(double value) {
        return left + (RIGHT - left) * xAxis.share(value);
    }

    private double y(double value) {
        return top + HEIGHT * (1 - yAxis.share(value));
    }
}
