package dev.freshet.sim;

import java.util.SplittableRandom;
import java.util.function.IntSupplier;
import java.util.random.RandomGenerator;
import org.apache.commons.rng.sampling.distribution.RejectionInversionZipfSampler;

/** One seeded stream of random numbers, with the distributions that the models use. */
public final class Dice implements RandomGenerator {
    private final SplittableRandom random;

    public Dice(long seed) {
        random = new SplittableRandom(seed);
    }

    @Override
    public long nextLong() {
        return random.nextLong();
    }

    /** A stream of its own, such as one for each client, so that what one draws does not shift the others. */
    public Dice fork() {
        return new Dice(nextLong());
    }

    public boolean chance(double probability) {
        return nextDouble() < probability;
    }

    public double exponential(double mean) {
        return -mean * StrictMath.log(1 - nextDouble());
    }

    /** One of {@code items}, from 0. The first {@code hot} of them together are drawn with the chance given. */
    public int hotOrCold(int items, int hot, double hotChance) {
        if (hot <= 0 || hot >= items) {
            return nextInt(items);
        }
        return chance(hotChance) ? nextInt(hot) : nextInt(hot, items);
    }

    /** Draws ranks from 0, rank r in proportion to 1 / (r + 1)^exponent. It needs no table, so it is cheap to make. */
    public IntSupplier zipf(int items, double exponent) {
        var sampler = RejectionInversionZipfSampler.of(this::nextLong, items, exponent);
        return () -> sampler.sample() - 1;
    }
}
