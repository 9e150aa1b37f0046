package dev.freshet.sim.plot;

import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Panels of level bars, each with its value beside it. */
public final class Bars {
    private static final int BAR = 20;
    private static final int RIGHT = Svg.WIDTH - 84;

    /**
     * One bar.
     *
     * @param margin how far its whisker reaches to either side; NaN for none
     * @param samples drawn as dots, from the first down to the last
     */
    public record Bar(String name, String colour, double value, double margin, List<Double> samples) {
        DoubleStream reach() {
            return DoubleStream.concat(
                    DoubleStream.of(0, value, value + margin), samples.stream().mapToDouble(Double::doubleValue));
        }
    }

    private final Svg svg = new Svg();
    private final double left;
    private double top = 8;

    private Bars(Map<String, List<Bar>> panels) {
        left = 20
                + Math.min(
                        Svg.WIDTH / 2.0,
                        bars(panels).mapToDouble(bar -> Svg.widthOf(bar.name())).reduce(40, Math::max));
    }

    /** Panels that measure different things, each on a scale of its own. */
    public static String apart(String title, Map<String, List<Bar>> panels) {
        Bars plot = new Bars(panels);
        panels.forEach((name, bars) ->
                plot.panel(name, bars, Axis.around(bars.stream().flatMapToDouble(Bar::reach), false)));
        return plot.svg.finish(plot.top, title);
    }

    /** Panels on one scale, which is drawn below them. */
    public static String together(String title, Lines.Scale scale, Map<String, List<Bar>> panels) {
        Bars plot = new Bars(panels);
        // On a log scale the shortest bar would otherwise have no length.
        Axis axis = Axis.around(
                bars(panels).flatMapToDouble(bar -> DoubleStream.concat(bar.reach(), DoubleStream.of(bar.value() / 2))),
                scale.log());
        plot.svg.heading(26, 16, title);
        plot.top = 42;
        panels.forEach((name, bars) -> plot.panel(name, bars, axis));
        plot.svg.line(plot.left, plot.top, RIGHT, plot.top, Svg.FAINT_INK);
        for (double tick : axis.ticks()) {
            plot.svg.line(plot.x(axis, tick), plot.top, plot.x(axis, tick), plot.top + 5, Svg.FAINT_INK);
            plot.svg.text(plot.x(axis, tick), plot.top + 20, "middle", Svg.FAINT_INK, Axis.label(tick));
        }
        plot.svg.text((plot.left + RIGHT) / 2, plot.top + 42, "middle", Svg.INK, scale.caption());
        return plot.svg.finish(plot.top + 54, title);
    }

    private static Stream<Bar> bars(Map<String, List<Bar>> panels) {
        return panels.values().stream().flatMap(List::stream);
    }

    private void panel(String title, List<Bar> bars, Axis axis) {
        if (!title.isEmpty()) {
            svg.heading(top + 16, 13, title);
            top += 26;
        }
        for (Bar bar : bars) {
            svg.text(left - 8, top + 15, "end", Svg.INK, bar.name());
            if (Double.isFinite(bar.value())) {
                double zero = x(axis, 0);
                double end = x(axis, bar.value());
                svg.draw(
                        "<rect x='%.1f' y='%.1f' width='%.1f' height='%d' fill='%s'/>",
                        Math.min(zero, end), top, Math.abs(end - zero), BAR, bar.colour());
            }
            if (bar.margin() > 0) {
                svg.draw(
                        "<path d='M%.1f %.1fv8m0-4H%.1fm0-4v8' fill='none' stroke='%s'/>",
                        x(axis, bar.value() - bar.margin()), top + 6, x(axis, bar.value() + bar.margin()), Svg.INK);
            }
            for (int i = 0; i < bar.samples().size(); i++) {
                svg.draw(
                        "<circle cx='%.1f' cy='%.1f' r='2'/>",
                        x(axis, bar.samples().get(i)),
                        top + BAR * (i + 0.5) / bar.samples().size());
            }
            svg.text(Svg.WIDTH - 12, top + 15, "end", Svg.INK, Numbers.brief(bar.value()));
            top += BAR + 6;
        }
        top += 8;
    }

    private double x(Axis axis, double value) {
        return left + (RIGHT - left) * axis.share(value);
    }
}
