package dev.freshet.prefetch;

import dev.freshet.core.Ticker;
import dev.freshet.url.Eurl;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A cache's entries, valid and invalid, with how each is used. An invalid entry has lost its page but
 * not its history, so that the page can be fetched again ahead of the next reader. Only {@link
 * #accessed} takes no lock, since every hit calls it.
 *
 * @param <K> the owner's name for a page
 */
public final class Demand<K> {
    /** The weight of the latest cycle in the smoothed counts: the paper's alpha. */
    public static final double ALPHA = 0.25;

    /** Hears of entries, under this object's lock. */
    public interface Listener {
        void added(Eurl page);

        void refetched(Eurl page);

        void discarded(Eurl page);
    }

    /** A count for the running cycle, and a smoothed one for those before. */
    private static final class Rate {
        final AtomicInteger current = new AtomicInteger();
        double past;

        double estimate() {
            return past + ALPHA * current.get();
        }

        void endCycle() {
            past = (1 - ALPHA) * past + ALPHA * current.getAndSet(0);
        }
    }

    private static final class Entry {
        final Eurl eurl;
        final Rate accesses = new Rate();
        final Rate misses = new Rate();
        final Rate updates = new Rate();
        final Rate prefetches = new Rate();
        long bytes;
        Duration fetchTime = Duration.ZERO;
        long readNanos;

        /** Invalid, and not yet fetched ahead: each invalidation earns one attempt. */
        boolean missing;

        boolean claimed;
        boolean valid;

        Entry(Eurl eurl, long readNanos) {
            this.eurl = eurl;
            this.readNanos = readNanos;
        }

        Usage usage() {
            return new Usage(
                    accesses.estimate(),
                    misses.estimate(),
                    updates.estimate(),
                    prefetches.estimate(),
                    bytes,
                    fetchTime);
        }
    }

    private final int maxEntries;
    private final Duration forgetAfter;
    private final Ticker ticker;
    private final Listener listener;
    private final Map<K, Entry> entries = new ConcurrentHashMap<>();

    /** An entry that nobody has read for {@code forgetAfter} is discarded. */
    public Demand(int maxEntries, Duration forgetAfter, Ticker ticker, Listener listener) {
        this.maxEntries = maxEntries;
        this.forgetAfter = forgetAfter;
        this.ticker = ticker;
        this.listener = listener;
    }

    /** A page was stored. While the table is full, a new one gets no entry. */
    public synchronized void stored(K key, Eurl eurl, long bytes, Duration fetchTime) {
        Entry entry = entries.get(key);
        if (entry != null && entry.eurl.equals(eurl)) {
            listener.refetched(eurl);
        } else {
            discard(key);
            if (entries.size() >= maxEntries) {
                return;
            }
            entry = new Entry(eurl, ticker.nanos());
            entries.put(key, entry);
            listener.added(eurl);
        }
        entry.bytes = bytes;
        // A prefetch may find the page ready upstream, so its time says little of what a reader would wait.
        if (!entry.claimed) {
            entry.fetchTime = fetchTime;
            entry.misses.current.incrementAndGet();
        }
        entry.claimed = false;
        entry.valid = true;
        entry.missing = false;
    }

    public void accessed(K key) {
        Entry entry = entries.get(key);
        if (entry != null) {
            entry.accesses.current.incrementAndGet();
        }
    }

    public synchronized void invalidated(K key) {
        Entry entry = entries.get(key);
        if (entry != null) {
            entry.valid = false;
            entry.missing = true;
            entry.updates.current.incrementAndGet();
        }
    }

    public synchronized void discard(K key) {
        Entry entry = entries.remove(key);
        if (entry != null) {
            listener.discarded(entry.eurl);
        }
    }

    /** Claims an invalid entry for a prefetch. False if it is valid, or has had its attempt. */
    public synchronized boolean claim(K key) {
        Entry entry = entries.get(key);
        if (entry == null || !entry.missing) {
            return false;
        }
        entry.missing = false;
        entry.claimed = true;
        entry.prefetches.current.incrementAndGet();
        return true;
    }

    /** The invalid entries that can still be claimed. */
    public synchronized Map<K, Eurl> missing() {
        Map<K, Eurl> missing = new HashMap<>();
        entries.forEach((key, entry) -> {
            if (entry.missing) {
                missing.put(key, entry.eurl);
            }
        });
        return missing;
    }

    public synchronized Map<K, Usage> usage() {
        Map<K, Usage> usage = new HashMap<>();
        entries.forEach((key, entry) -> usage.put(key, entry.usage()));
        return usage;
    }

    /** Ages the counts and forgets unread entries. A full table frees a tenth: invalid ones first, then the least read. */
    public synchronized void endCycle() {
        long now = ticker.nanos();
        entries.forEach((key, entry) -> {
            if (entry.accesses.current.get() > 0) {
                entry.readNanos = now;
            }
            entry.accesses.endCycle();
            entry.misses.endCycle();
            entry.updates.endCycle();
            entry.prefetches.endCycle();
            if (now - entry.readNanos >= forgetAfter.toNanos()) {
                discard(key);
            }
        });
        if (entries.size() >= maxEntries) {
            Comparator<Entry> leastUseful = Comparator.<Entry, Boolean>comparing(entry -> entry.valid)
                    .thenComparingDouble(entry -> entry.accesses.past);
            entries.entrySet().stream()
                    .sorted(Map.Entry.comparingByValue(leastUseful))
                    .limit(Math.max(1, maxEntries / 10))
                    .map(Map.Entry::getKey)
                    .toList()
                    .forEach(this::discard);
        }
    }
}
