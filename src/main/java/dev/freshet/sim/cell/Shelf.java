package dev.freshet.sim.cell;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;

/** A client's cache of so many entries. One that has become invalid keeps its place until it is replaced. */
public final class Shelf {
    private static final class Entry {
        long used;
        boolean valid;
        int version;
        long stamp;
    }

    private final int capacity;
    private final boolean invalidFirst;
    private final Map<Integer, Entry> entries = new HashMap<>();
    private long uses;

    /** The least recently used entry is replaced; with {@code invalidFirst}, a valid one only if all are valid. */
    public Shelf(int capacity, boolean invalidFirst) {
        this.capacity = capacity;
        this.invalidFirst = invalidFirst;
    }

    /** Notes a query. A page without an entry gets an invalid one; returns the page that had to make room. */
    public OptionalInt use(int page) {
        OptionalInt replaced = has(page) || !isFull() ? OptionalInt.empty() : OptionalInt.of(victim());
        replaced.ifPresent(entries::remove);
        entries.computeIfAbsent(page, first -> new Entry()).used = ++uses;
        return replaced;
    }

    /** Makes a page's entry valid. The stamp is the scheme's own note of when the page was read. */
    public void fill(int page, int version, long stamp) {
        Entry entry = Objects.requireNonNull(entries.get(page));
        entry.valid = true;
        entry.version = version;
        entry.stamp = stamp;
    }

    public void invalidate(int page) {
        invalidateUpTo(page, Long.MAX_VALUE);
    }

    /** Spares a copy with a later stamp. */
    public void invalidateUpTo(int page, long stamp) {
        Entry entry = entries.get(page);
        if (entry != null && entry.stamp <= stamp) {
            entry.valid = false;
        }
    }

    public void invalidateAll() {
        entries.values().forEach(entry -> entry.valid = false);
    }

    public boolean has(int page) {
        return entries.containsKey(page);
    }

    public boolean isFull() {
        return entries.size() >= capacity;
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

    private int victim() {
        int victim = 0;
        long least = Long.MAX_VALUE;
        for (Map.Entry<Integer, Entry> each : entries.entrySet()) {
            Entry entry = each.getValue();
            long rank = entry.used + (invalidFirst && entry.valid ? uses : 0);
            if (rank < least) {
                least = rank;
                victim = each.getKey();
            }
        }
        return victim;
    }
}
