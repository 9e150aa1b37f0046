package dev.freshet.sim.advice;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * A bounded sample of a log's page views. It keeps the visitors with the lowest hashes, each with all their views, so
 * that returns and pauses are as in the log.
 */
final class Sample {
    static final int MAX_VIEWS = 200_000;
    private static final int MAX_VIEWS_EACH = 5_000;

    /** The smallest so many eURLs give the number of distinct pages to within about a percent. */
    private static final int SKETCH = 8_192;

    /** No visitor fills a replay alone while there are this many. */
    private static final int FEWEST_VISITORS = 20;

    private final NavigableMap<Long, List<View>> visitors = new TreeMap<>();
    private final TreeSet<Long> lowestPages = new TreeSet<>();
    private long ceiling = Long.MAX_VALUE;
    private int size;

    void add(View view) {
        long rank = view.page() >>> 1;
        if ((lowestPages.size() < SKETCH || rank < lowestPages.last())
                && lowestPages.add(rank)
                && lowestPages.size() > SKETCH) {
            lowestPages.pollLast();
        }
        if (view.visitor() > ceiling) {
            return;
        }
        List<View> views = visitors.computeIfAbsent(view.visitor(), visitor -> new ArrayList<>(1));
        if (views.size() < MAX_VIEWS_EACH) {
            views.add(view);
            size++;
        }
        if (size > MAX_VIEWS) {
            ceiling = visitors.lastKey() - 1;
            size -= Objects.requireNonNull(visitors.pollLastEntry()).getValue().size();
        }
    }

    int size() {
        return size;
    }

    /** How many distinct pages the whole log names. */
    long pages() {
        return lowestPages.size() < SKETCH
                ? lowestPages.size()
                : Math.round((SKETCH - 1) / ((double) lowestPages.last() / Long.MAX_VALUE));
    }

    /** Some visitors' views, in the order of time, within the busiest stretch of so many seconds. */
    List<View> busiest(long seconds, int maxViews, int maxVisitors) {
        long start = busiestStart(seconds);
        List<List<View>> present = visitors.values().stream()
                .map(views -> views.stream()
                        .filter(view -> view.second() >= start && view.second() - start <= seconds)
                        .sorted(Comparator.comparingLong(View::second))
                        .toList())
                .filter(views -> !views.isEmpty())
                .limit(maxVisitors)
                .toList();
        int each = maxViews / Math.max(1, Math.min(FEWEST_VISITORS, present.size()));
        List<View> chosen = new ArrayList<>();
        for (List<View> views : present) {
            Iterables.addAll(chosen, Iterables.limit(views, Math.min(each, maxViews - chosen.size())));
        }
        chosen.sort(Comparator.comparingLong(View::second));
        return chosen;
    }

    private long busiestStart(long seconds) {
        long[] times = visitors.values().stream()
                .flatMap(List::stream)
                .mapToLong(View::second)
                .sorted()
                .toArray();
        int best = 0;
        int most = 0;
        int from = 0;
        for (int to = 0; to < times.length; to++) {
            while (times[to] - times[from] > seconds) {
                from++;
            }
            if (to - from > most) {
                most = to - from;
                best = from;
            }
        }
        return times[best];
    }
}
