package dev.freshet.sim.counters;

import dev.freshet.sim.Figure;
import dev.freshet.sim.Measure;
import dev.freshet.sim.Parameter;
import dev.freshet.sim.Plan;
import dev.freshet.sim.Values;
import java.util.List;

/** Some schemes along one parameter, at the values of one of the paper's figures. */
record Sweep(Plan plan, Values base, Parameter parameter, List<Double> points, String axis) {
    static Sweep of(Plan plan, Values base, Parameter parameter, String axis, double... points) {
        return new Sweep(plan, base, parameter, plan.sweep(parameter, points), axis);
    }

    /** The same, with another parameter changed. */
    Sweep with(Parameter other, double value) {
        return new Sweep(plan, base.with(other, value), parameter, points, axis);
    }

    Measure at(Scheme scheme, double point, String reading) {
        return plan.runs(scheme, base.with(parameter, point)).get(reading);
    }

    List<Measure> along(Scheme scheme, String reading) {
        return points.stream().map(point -> at(scheme, point, reading)).toList();
    }

    /** One scheme's reading over another's, at each point. */
    List<Measure> ratios(Scheme scheme, Scheme other, String reading) {
        return points.stream()
                .map(point -> at(scheme, point, reading).over(at(other, point, reading)))
                .toList();
    }

    /** A figure with a line for each scheme. */
    Figure figure(String name, String title, String reading, Scheme... schemes) {
        Figure figure = plan.figure(name, title, axis, label(reading));
        for (Scheme scheme : schemes) {
            draw(figure, scheme.label, scheme, reading);
        }
        return figure;
    }

    void draw(Figure figure, String series, Scheme scheme, String reading) {
        points.forEach(point -> figure.point(series, point, at(scheme, point, reading)));
    }

    private static String label(String reading) {
        return switch (reading) {
            case Cell.HITS -> "Hits (%)";
            case Cell.DELAY -> "Query delay (s)";
            case Cell.THROUGHPUT -> "Queries answered in an interval";
            case Cell.UPLINK -> "Uplink messages in an interval";
            case Cell.OVERHEAD -> "Air time of reports (%)";
            default -> throw new IllegalArgumentException("no such reading: " + reading);
        };
    }
}
