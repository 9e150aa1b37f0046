package dev.freshet.loadtest;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Ranks from 0, where rank r is drawn in proportion to 1 / (r + 1). The same step always draws the same rank. */
final class Zipf {
    private final double[] cumulative;
    private final long seed;

    Zipf(int ranks, long seed) {
        this.seed = seed;
        cumulative =
                IntStream.rangeClosed(1, ranks).mapToDouble(rank -> 1.0 / rank).toArray();
        Arrays.parallelPrefix(cumulative, Double::sum);
    }

    int at(int step) {
        double point =
                new java.util.SplittableRandom((seed << 32) + step).nextDouble(cumulative[cumulative.length - 1]);
        int found = Arrays.binarySearch(cumulative, point);
        return found >= 0 ? found : -found - 1;
    }
}
