package dev.freshet.sim.output;

import dev.freshet.sim.Estimate;
import dev.freshet.sim.Figure;
import dev.freshet.sim.plot.Bars;
import dev.freshet.sim.plot.Lines;
import dev.freshet.sim.plot.Palette;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Draws a figure's means, with their confidence intervals as whiskers. */
final class Plots {
    private Plots() {}

    static String svg(Result result, Figure figure) {
        Lines.Scale y = new Lines.Scale(figure.yLabel(), figure.isLogY(), !figure.isCloseUp());
        return figure.points().stream().anyMatch(point -> point.category() != null)
                ? Bars.together(figure.title(), y, panels(result, figure))
                : Lines.svg(
                        figure.title(),
                        new Lines.Scale(figure.xLabel(), figure.isLogX(), false),
                        y,
                        lines(result, figure));
    }

    private static Map<String, List<Lines.Point>> lines(Result result, Figure figure) {
        Map<String, List<Lines.Point>> lines = new LinkedHashMap<>();
        for (Figure.Point point : figure.points()) {
            Estimate x = result.estimate(point.x());
            Estimate y = result.estimate(point.y());
            lines.computeIfAbsent(point.series(), name -> new ArrayList<>())
                    .add(new Lines.Point(x.mean(), x.margin(), y.mean(), y.margin()));
        }
        return lines;
    }

    /** A panel for each category; or, with one series only, one panel of them all. */
    private static Map<String, List<Bars.Bar>> panels(Result result, Figure figure) {
        List<String> series =
                figure.points().stream().map(Figure.Point::series).distinct().toList();
        boolean alone = series.size() == 1;
        Map<String, List<Bars.Bar>> panels = new LinkedHashMap<>();
        for (Figure.Point point : figure.points()) {
            String category = Objects.requireNonNull(point.category());
            Estimate y = result.estimate(point.y());
            String colour = Palette.colour(series.indexOf(point.series()));
            panels.computeIfAbsent(alone ? "" : category, name -> new ArrayList<>())
                    .add(new Bars.Bar(alone ? category : point.series(), colour, y.mean(), y.margin(), List.of()));
        }
        return panels;
    }
}
