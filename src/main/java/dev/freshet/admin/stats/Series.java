package dev.freshet.admin.stats;

import com.google.common.collect.EvictingQueue;
import com.google.common.collect.Lists;
import dev.freshet.admin.history.DropRecord;
import java.time.Instant;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The last hour, second by second, for the overview's charts. */
public final class Series {
    public static final int MAX_SECONDS = 3_600;
    private static final int MAX_POINTS = 300;

    /** What is measured rather than counted. An edge has no fence and no log. */
    public record Levels(
            @Nullable Long fenceAgeMillis, @Nullable Long retainedWalBytes, long cacheBytes, long heapBytes) {}

    /** Rates are per second, and levels are the highest in the step. A ratio or a delay is null if nothing happened. */
    public record Point(
            long time,
            double requests,
            double hits,
            @Nullable Double hitRatio,
            double savedSeconds,
            double originSeconds,
            double drops,
            @Nullable Double delayMeanMillis,
            @Nullable Double delayMaxMillis,
            @Nullable Long fenceAgeMillis,
            @Nullable Long retainedWalBytes,
            long cacheBytes,
            long heapBytes) {}

    /** A stretch of time as a whole, and in at most {@value #MAX_POINTS} steps. */
    public record Span(
            int sampledSeconds, int stepSeconds, @Nullable Point whole, List<Point> points) {}

    private record Second(
            long time,
            Traffic.Totals from,
            Traffic.Totals to,
            long drops,
            DoubleSummaryStatistics delays,
            Levels levels) {}

    private final Queue<Second> seconds = EvictingQueue.create(MAX_SECONDS);
    private Traffic.Totals counted = new Traffic.Totals(0, 0, 0, 0, 0);
    private DoubleSummaryStatistics delays = new DoubleSummaryStatistics();
    private long drops;

    synchronized void dropped(DropRecord drop) {
        drops += drop.pages();
        if (drop.transaction() != null) {
            delays.accept(drop.transaction().delayMillis());
        }
    }

    /** Ends a second. */
    public synchronized void sample(Instant now, Traffic.Totals totals, Levels levels) {
        seconds.add(new Second(now.getEpochSecond(), counted, totals, drops, delays, levels));
        counted = totals;
        delays = new DoubleSummaryStatistics();
        drops = 0;
    }

    public Span last(int length) {
        List<Second> all = snapshot();
        List<Second> span = all.subList(Math.max(0, all.size() - length), all.size());
        int step = (length + MAX_POINTS - 1) / MAX_POINTS;
        // Steps lie at fixed times, or every point would shift with each refresh.
        var steps = span.stream()
                .collect(Collectors.groupingBy(second -> second.time() / step, TreeMap::new, Collectors.toList()));
        return new Span(
                span.size(),
                step,
                span.isEmpty() ? null : merge(span),
                steps.values().stream().map(Series::merge).toList());
    }

    private synchronized List<Second> snapshot() {
        return new ArrayList<>(seconds);
    }

    private static Point merge(List<Second> step) {
        Second last = step.get(step.size() - 1);
        ToDoubleFunction<ToDoubleFunction<Traffic.Totals>> rate = total -> (total.applyAsDouble(last.to())
                        - total.applyAsDouble(step.get(0).from()))
                / step.size();
        double requests = rate.applyAsDouble(Traffic.Totals::requests);
        double hits = rate.applyAsDouble(Traffic.Totals::hits);
        var delays = new DoubleSummaryStatistics();
        step.forEach(second -> delays.combine(second.delays()));
        List<Levels> levels = Lists.transform(step, Second::levels);
        return new Point(
                last.time(),
                requests,
                hits,
                requests == 0 ? null : hits / requests,
                rate.applyAsDouble(Traffic.Totals::savedSeconds),
                rate.applyAsDouble(Traffic.Totals::originSeconds),
                step.stream().mapToLong(Second::drops).average().orElse(0),
                delays.getCount() == 0 ? null : delays.getAverage(),
                delays.getCount() == 0 ? null : delays.getMax(),
                highest(levels.stream().map(Levels::fenceAgeMillis)),
                highest(levels.stream().map(Levels::retainedWalBytes)),
                levels.stream().mapToLong(Levels::cacheBytes).max().orElse(0),
                levels.stream().mapToLong(Levels::heapBytes).max().orElse(0));
    }

    private static @Nullable Long highest(Stream<Long> levels) {
        return levels.filter(Objects::nonNull).max(Long::compare).orElse(null);
    }
}
