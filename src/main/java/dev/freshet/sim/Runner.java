package dev.freshet.sim;

import com.google.common.base.Throwables;
import com.google.common.hash.Hashing;
import dev.freshet.core.SetupException;
import dev.freshet.core.Threads;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.CompletionService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Collectors;

/** Spreads a plan's runs over threads. Each has its own seed and its own slot for results, so their order cannot matter. */
public final class Runner {
    private static final double MAX_HOURS = 6;
    private static final double HEAP_SHARE = 0.6;
    private static final double MEGABYTE = 1 << 20;

    /** Told after each run, on the caller's thread. */
    @FunctionalInterface
    public interface Progress {
        void ran(int done, int total);
    }

    private final long seed;
    private final int seeds;
    private final int cores;

    /** Runs everything under so many seeds, which all derive from one. */
    public Runner(long seed, int seeds, int cores) {
        this.seed = seed;
        this.seeds = seeds;
        this.cores = cores;
    }

    /** Refuses a plan that would take too long or outgrow the heap. */
    public void check(Plan plan) {
        String paper = plan.paper().number();
        double hours = seeds
                * plan.allRuns().stream()
                        .mapToDouble(runs -> runs.model().cost(runs.values()).seconds())
                        .sum()
                / 3600;
        if (!(hours <= MAX_HOURS)) {
            throw new SetupException(String.format(
                    Locale.ROOT,
                    "Paper %s would take about %,.0f hours of one core, and the limit is %.0f; lower --seeds, or its"
                            + " sizes, rates or length.",
                    paper,
                    Math.ceil(hours),
                    MAX_HOURS));
        }
        if (peakBytes(plan) > room()) {
            throw new SetupException(String.format(
                    Locale.ROOT,
                    "One run of paper %s would need about %,.0f MB, and %,.0f MB are to be had; lower its sizes, or"
                            + " raise the heap with JAVA_OPTS=-Xmx.",
                    paper,
                    peakBytes(plan) / MEGABYTE,
                    room() / MEGABYTE));
        }
    }

    /** Runs a plan, after which its measures have values. Returns how many answers the oracle checked. */
    public long run(Plan plan, Progress progress) throws InterruptedException {
        check(plan);
        int threads = (int) Math.max(1, Math.min(cores, room() / peakBytes(plan)));
        ExecutorService pool = Executors.newFixedThreadPool(threads, Threads.named("simulate"));
        try {
            CompletionService<Long> finished = new ExecutorCompletionService<>(pool);
            List<Runs> all = plan.allRuns();
            for (Runs runs : all) {
                for (int i = 0; i < seeds; i++) {
                    int index = i;
                    var unused = finished.submit(() -> run(plan, runs, index));
                }
            }
            long answers = 0;
            for (int done = 1; done <= all.size() * seeds; done++) {
                answers += finished.take().get();
                progress.ran(done, all.size() * seeds);
            }
            return answers;
        } catch (ExecutionException e) {
            Throwables.throwIfUnchecked(Objects.requireNonNull(e.getCause()));
            throw new IllegalStateException(e);
        } finally {
            pool.shutdownNow();
        }
    }

    private long run(Plan plan, Runs runs, int index) {
        Trial trial = new Trial(Hashing.murmur3_128()
                .newHasher()
                .putLong(seed)
                .putInt(index)
                .hash()
                .asLong());
        try {
            runs.run(index, trial);
        } catch (StalePageException stale) {
            String swept = runs.values().all().entrySet().stream()
                    .filter(entry -> plan.values().get(entry.getKey()) != entry.getValue())
                    .map(entry -> ", " + entry.getKey().name() + " " + Parameter.plain(entry.getValue()))
                    .collect(Collectors.joining());
            throw new StalePageException("A stale page was served in paper "
                    + plan.paper().number() + " (" + runs.model() + swept + ", run " + (index + 1) + " of seed " + seed
                    + "): " + stale.getMessage() + ".");
        }
        return trial.oracle().answers();
    }

    private static double peakBytes(Plan plan) {
        return plan.allRuns().stream()
                .mapToDouble(runs -> runs.model().cost(runs.values()).bytes())
                .reduce(1, Math::max);
    }

    private static double room() {
        return HEAP_SHARE * Runtime.getRuntime().maxMemory();
    }
}
