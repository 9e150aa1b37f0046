package dev.freshet.sim.cell;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;

/** A client's cache of so many entries. One that has become invalid keeps its place until it is replaced. */
public final class Shelf {
    /** Added to the rank of a valid entry, if invalid ones go first. */
    private static final long SPARED = 1L << 62;

    private static final class Entry {
        final int page;
        final int place;
        long used;
        boolean valid;
        int version;
        long stamp;

        Entry(int page, int place) {
            this.page = page;
            this.place = place;
        }
    }

    private final boolean invalidFirst;
    private final Map<Integer, Entry> entries = new HashMap<>();
    private final Entry[] places;

    /** Of each place. The entry of the lowest rank is replaced. */
    private final long[] ranks;

    private long uses;

    /** The least recently used entry is replaced; with {@code invalidFirst}, a valid one only if all are valid. */
    public Shelf(int capacity, boolean invalidFirst) {
        this.invalidFirst = invalidFirst;
        this.places = new Entry[capacity];
        this.ranks = new long[capacity];
    }

    /** Notes a query. A page without an entry gets an invalid one; returns the page that had to make room. */
    public OptionalInt use(int page) {
        OptionalInt replaced = OptionalInt.empty();
        Entry entry = entries.get(page);
        if (entry == null) {
            entry = new Entry(page, isFull() ? lowestPlace() : entries.size());
            if (isFull()) {
                replaced = OptionalInt.of(places[entry.place].page);
                entries.remove(replaced.getAsInt());
            }
            places[entry.place] = entry;
            entries.put(page, entry);
        }
        entry.used = ++uses;
        rank(entry, entry.valid);
        return replaced;
    }

    /** Makes a page's entry valid. The stamp is the scheme's own note of when the page was read. */
    public void fill(int page, int version, long stamp) {
        Entry entry = Objects.requireNonNull(entries.get(page));
        entry.version = version;
        entry.stamp = stamp;
        rank(entry, true);
    }

    public void invalidate(int page) {
        invalidateUpTo(page, Long.MAX_VALUE);
    }

    /** Spares a copy with a later stamp. */
    public void invalidateUpTo(int page, long stamp) {
        Entry entry = entries.get(page);
        if (entry != null && entry.stamp <= stamp) {
            rank(entry, false);
        }
    }

    public void invalidateAll() {
        entries.values().forEach(entry -> rank(entry, false));
    }

    public boolean has(int page) {
        return entries.containsKey(page);
    }

    public boolean isFull() {
        return entries.size() >= places.length;
    }

    public boolean hasInvalid(int page) {
        Entry entry = entries.get(page);
        return entry != null && !entry.valid;
    }

    /** The version of a valid copy. */
    public OptionalInt version(int page) {
        Entry entry = entries.get(page);
        return entry != null && entry.valid ? OptionalInt.of(entry.version) : OptionalInt.empty();
    }

    private void rank(Entry entry, boolean valid) {
        entry.valid = valid;
        ranks[entry.place] = entry.used + (invalidFirst && valid ? SPARED : 0);
    }

    private int lowestPlace() {
        int lowest = 0;
        for (int place = 1; place < ranks.length; place++) {
            if (ranks[place] < ranks[lowest]) {
                lowest = place;
            }
        }
        return lowest;
    }
}
