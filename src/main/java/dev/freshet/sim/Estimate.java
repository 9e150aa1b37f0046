package dev.freshet.sim;

import com.google.common.math.Stats;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * A mean over seeds.
 *
 * @param mean NaN unless every seed gave a finite value
 * @param margin half the width of its 95% confidence interval, by Student's t; NaN with one seed
 */
public record Estimate(double mean, double margin) {
    public static Estimate of(Measure measure, int seeds) {
        double[] samples = IntStream.range(0, seeds).mapToDouble(measure::at).toArray();
        if (!Arrays.stream(samples).allMatch(Double::isFinite)) {
            return new Estimate(Double.NaN, Double.NaN);
        }
        if (seeds == 1) {
            return new Estimate(samples[0], Double.NaN);
        }
        Stats stats = Stats.of(samples);
        double t = TDistribution.of(seeds - 1).inverseCumulativeProbability(0.975);
        return new Estimate(stats.mean(), t * stats.sampleStandardDeviation() / Math.sqrt(seeds));
    }

    public double low() {
        return mean - margin;
    }

    public double high() {
        return mean + margin;
    }
}
