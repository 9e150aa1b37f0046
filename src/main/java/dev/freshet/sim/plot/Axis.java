package dev.freshet.sim.plot;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;

/** A scale that runs from its first round tick to its last. */
record Axis(List<Double> ticks, boolean log) {
    private static final int MOST_STEPS = 7;
    private static final double SLACK = 1e-9;

    /** The axis that holds all the values which it can show. */
    static Axis around(DoubleStream values, boolean log) {
        DoubleSummaryStatistics range =
                values.filter(value -> shows(value, log)).summaryStatistics();
        double low = range.getCount() == 0 ? 1 : range.getMin();
        double high = range.getCount() == 0 ? 1 : range.getMax();
        return new Axis(log ? decades(low, high) : steps(low, high), log);
    }

    static boolean shows(double value, boolean log) {
        return Double.isFinite(value) && (!log || value > 0);
    }

    /** How far along a value lies, from 0 to 1. */
    double share(double value) {
        double low = ticks.get(0);
        double high = ticks.get(ticks.size() - 1);
        double held = Math.max(low, Math.min(high, value));
        return log ? StrictMath.log(held / low) / StrictMath.log(high / low) : (held - low) / (high - low);
    }

    static String label(double tick) {
        return Numbers.grouped(tick, 9);
    }

    private static List<Double> steps(double low, double high) {
        if (high - low <= 1e-6 * Math.abs(high)) {
            return low == 0 ? steps(0, 1) : steps(Math.min(0, 2 * low), Math.max(0, 2 * high));
        }
        double unit = StrictMath.pow(10, Math.floor(StrictMath.log10((high - low) / MOST_STEPS)));
        double step = unit
                * DoubleStream.of(1, 2, 2.5, 5)
                        .filter(factor -> (high - low) / (factor * unit) <= MOST_STEPS)
                        .findFirst()
                        .orElse(10);
        List<Double> ticks = new ArrayList<>();
        for (long i = (long) Math.floor(low / step + SLACK); i <= (long) Math.ceil(high / step - SLACK); i++) {
            ticks.add(i * step);
        }
        return ticks;
    }

    private static List<Double> decades(double low, double high) {
        double span = StrictMath.log10(high / low);
        double[] factors = span <= 2.4 ? new double[] {1, 2, 5} : new double[] {1};
        int stride = 1 + (int) (span / 9);
        List<Double> ticks = new ArrayList<>();
        for (int power = (int) Math.floor(StrictMath.log10(low)); ; power += stride) {
            for (double factor : factors) {
                double tick = factor * StrictMath.pow(10, power);
                if (tick <= low * (1 + SLACK)) {
                    ticks.clear();
                }
                ticks.add(tick);
                if (ticks.size() > 1 && tick >= high * (1 - SLACK)) {
                    return ticks;
                }
            }
        }
    }
}
