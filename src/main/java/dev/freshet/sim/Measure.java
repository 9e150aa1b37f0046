package dev.freshet.sim;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;

/** A number that each seed will have given once the runs are over. Arithmetic pairs the runs of one seed. */
@FunctionalInterface
public interface Measure {
    /** The value under one of the seeds, which count from 0. */
    double at(int seed);

    static Measure constant(double value) {
        return seed -> value;
    }

    /** Any function of several measures, such as the place where two curves cross. */
    static Measure of(List<Measure> parts, ToDoubleFunction<double[]> function) {
        List<Measure> fixed = List.copyOf(parts);
        return seed -> function.applyAsDouble(
                fixed.stream().mapToDouble(part -> part.at(seed)).toArray());
    }

    static Measure mean(List<Measure> parts) {
        return of(parts, values -> Arrays.stream(values).average().orElse(Double.NaN));
    }

    static Measure min(List<Measure> parts) {
        return of(parts, values -> Arrays.stream(values).min().orElse(Double.NaN));
    }

    static Measure max(List<Measure> parts) {
        return of(parts, values -> Arrays.stream(values).max().orElse(Double.NaN));
    }

    default Measure map(DoubleUnaryOperator function) {
        return seed -> function.applyAsDouble(at(seed));
    }

    default Measure combine(Measure other, DoubleBinaryOperator function) {
        return seed -> function.applyAsDouble(at(seed), other.at(seed));
    }

    default Measure times(double factor) {
        return map(value -> value * factor);
    }

    default Measure over(Measure other) {
        return combine(other, (a, b) -> a / b);
    }

    /** By how many percent this is less than a baseline. */
    default Measure percentBelow(Measure baseline) {
        return over(baseline).map(ratio -> 100 - 100 * ratio);
    }

    /** By how many percent this is more than a baseline. */
    default Measure percentAbove(Measure baseline) {
        return over(baseline).map(ratio -> 100 * ratio - 100);
    }
}
