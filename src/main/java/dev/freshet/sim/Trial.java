package dev.freshet.sim;

import com.google.common.hash.Hashing;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/** What one run of a model works with, and where it leaves its readings. Used by one thread. */
public final class Trial {
    private final long seed;
    private final EventLoop loop = new EventLoop();
    private final Oracle oracle = new Oracle(loop);
    private final Map<String, Dice> streams = new HashMap<>();
    private final Map<String, Double> readings = new TreeMap<>();

    public Trial(long seed) {
        this.seed = seed;
    }

    public EventLoop loop() {
        return loop;
    }

    public Oracle oracle() {
        return oracle;
    }

    /** The stream of that name. It depends on the seed and the name alone, so rival schemes meet the same workload. */
    public Dice dice(String name) {
        return streams.computeIfAbsent(
                name,
                key -> new Dice(Hashing.murmur3_128()
                        .newHasher()
                        .putLong(seed)
                        .putUnencodedChars(key)
                        .hash()
                        .asLong()));
    }

    /** Notes a result. NaN stands for none, such as the mean delay of no answers. */
    public void record(String reading, double value) {
        readings.put(reading, value);
    }

    public Map<String, Double> readings() {
        return Collections.unmodifiableMap(readings);
    }
}
