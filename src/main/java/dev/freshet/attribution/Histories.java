package dev.freshet.attribution;

import dev.freshet.index.PageIndex;
import dev.freshet.row.Change;
import dev.freshet.url.Resource;
import java.time.Duration;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The histories of the pages that were lately rendered among neighbours, and an index of what they read. Not thread-safe. */
final class Histories {
    static final long MAX_BYTES = 24L << 20;
    static final Duration MAX_AGE = Duration.ofMinutes(15);

    // Rough sizes on a 64-bit heap.
    private static final int BYTES_PER_PAGE = 400;
    private static final int BYTES_PER_STATEMENT = 400;

    record Key(Resource resource, String variant) {}

    private final Workload workload;
    private final Map<Key, PageHistory> pages = new LinkedHashMap<>(16, 0.75f, true);
    private final PageIndex<PageHistory.Entry> watched = new PageIndex<>();
    private long bytes;

    Histories(Workload workload) {
        this.workload = workload;
    }

    @Nullable
    PageHistory find(Key key, long now) {
        PageHistory history = pages.get(key);
        if (history != null && now - history.createdNanos > MAX_AGE.toNanos()) {
            forget(key);
            return null;
        }
        return history;
    }

    PageHistory.Step add(
            Key key, Flight flight, Collection<Candidate> candidates, Likeness.@Nullable Digest page, Changes changes) {
        makeRoom(flight.endNanos);
        PageHistory history = pages.get(key);
        if (history == null) {
            history = new PageHistory(workload, watched, flight.endNanos);
            pages.put(key, history);
        } else {
            bytes -= weigh(key, history);
        }
        PageHistory.Step step = history.add(flight, candidates, page, changes);
        bytes += weigh(key, history);
        return step;
    }

    void changed(Change change, BooleanSupplier hasTime, long now) {
        watched.touchedBy(change, hasTime).keySet().forEach(entry -> entry.history.touch(entry, now));
    }

    void forget(Key key) {
        PageHistory history = pages.remove(key);
        if (history != null) {
            release(key, history);
        }
    }

    private void makeRoom(long now) {
        for (Iterator<Map.Entry<Key, PageHistory>> all = pages.entrySet().iterator(); all.hasNext(); ) {
            Map.Entry<Key, PageHistory> eldest = all.next();
            if (bytes + watched.bytes() <= MAX_BYTES && now - eldest.getValue().createdNanos <= MAX_AGE.toNanos()) {
                return;
            }
            release(eldest.getKey(), eldest.getValue());
            all.remove();
        }
    }

    private void release(Key key, PageHistory history) {
        bytes -= weigh(key, history);
        history.forget();
    }

    private static long weigh(Key key, PageHistory history) {
        return BYTES_PER_PAGE
                + key.resource().url().typeA().length()
                + key.variant().length()
                + (long) BYTES_PER_STATEMENT * history.size()
                + Long.BYTES * history.hashes();
    }
}
