package dev.freshet.admin.stats;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The tables and statements that drop the most pages, and how often a dropped page came back the same. */
public final class Culprits {
    private static final int MAX_NAMES = 1_000;
    private static final int MAX_AWAITED = 50_000;

    /** Of its drops, {@code rerendered} have been stored again since, {@code identical} of them byte for byte as before. */
    public record Culprit(String name, long drops, long rerendered, long identical) {}

    private static final class Tally {
        long drops;
        long rerendered;
        long identical;
    }

    private record Awaited(String digest, List<Tally> blamed) {}

    private final Cache<String, Tally> tables = bounded(MAX_NAMES);
    private final Cache<String, Tally> statements = bounded(MAX_NAMES);
    private final Cache<Long, Awaited> awaited = bounded(MAX_AWAITED);

    /** A page is given as a hash of its full key. */
    synchronized void dropped(long page, String digest, String table, String statement) {
        List<Tally> blamed =
                List.of(tables.get(table, name -> new Tally()), statements.get(statement, name -> new Tally()));
        blamed.forEach(tally -> tally.drops++);
        awaited.put(page, new Awaited(digest, blamed));
    }

    synchronized void stored(long page, String digest) {
        Awaited earlier = awaited.asMap().remove(page);
        if (earlier != null) {
            for (Tally tally : earlier.blamed()) {
                tally.rerendered++;
                tally.identical += earlier.digest().equals(digest) ? 1 : 0;
            }
        }
    }

    public synchronized List<Culprit> tables(int limit) {
        return worst(tables, limit);
    }

    public synchronized List<Culprit> statements(int limit) {
        return worst(statements, limit);
    }

    private static List<Culprit> worst(Cache<String, Tally> tallies, int limit) {
        List<Culprit> all = new ArrayList<>();
        tallies.asMap()
                .forEach((name, tally) -> all.add(new Culprit(name, tally.drops, tally.rerendered, tally.identical)));
        return all.stream()
                .sorted(Comparator.comparingLong(Culprit::drops).reversed())
                .limit(limit)
                .toList();
    }

    private static <K, V> Cache<K, V> bounded(int size) {
        return Caffeine.newBuilder().maximumSize(size).executor(Runnable::run).build();
    }
}
