package dev.freshet.report;

import dev.freshet.url.Eurl;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * The pages that went while the counter rose from {@code from} to {@code to}.
 *
 * @param dropBefore every copy stamped lower is gone, named or not; 0 if there was no "drop all"
 * @param keyBits how many leading bits of an eURL the entries keep: 64 unless the compact coding cut them
 * @param entries in the unsigned order of their keys, each key once
 */
public record Segment(long from, long to, long dropBefore, int keyBits, List<Entry> entries) {
    public static final int EXACT = Long.SIZE;

    private static final Comparator<Entry> BY_KEY = (a, b) -> Long.compareUnsigned(a.key(), b.key());

    /**
     * One page that went.
     *
     * @param key the eURL, with zeros after the segment's {@code keyBits}
     * @param counter copies stamped lower are stale
     * @param queried whether the page was stored again before the segment closed, so that it needs its own stamp
     */
    public record Entry(long key, long counter, boolean queried) {}

    public Segment {
        if (from < 0 || to <= from || dropBefore < 0 || dropBefore > to || keyBits < 1 || keyBits > EXACT) {
            throw new IllegalArgumentException("no such segment: " + from + " to " + to);
        }
        entries = latestOfEachKey(entries);
    }

    /** A segment that says only "drop all that is stamped before {@code counter}". */
    public static Segment dropAll(long counter) {
        return new Segment(0, counter, counter, EXACT, List.of());
    }

    /** Whether a copy of the page that was good at {@code counter} is stale. */
    public boolean invalidates(Eurl page, long counter) {
        if (counter >= to) {
            return false;
        }
        int at = Collections.binarySearch(entries, new Entry(page.bits() & mask(keyBits), 0, false), BY_KEY);
        return counter < dropBefore || (at >= 0 && counter < entries.get(at).counter());
    }

    /** The last eURL that an entry's key stands for. */
    public long lastKey(Entry entry) {
        return entry.key() | ~mask(keyBits);
    }

    /** U_QAU: how many of the pages were queried after their update. */
    public int queried() {
        return (int) entries.stream().filter(Entry::queried).count();
    }

    /** What is left of this segment for someone who knows all up to {@code counter}. */
    public Segment after(long counter) {
        List<Entry> later =
                entries.stream().filter(entry -> entry.counter() > counter).toList();
        return new Segment(counter, to, dropBefore > counter ? dropBefore : 0, keyBits, later);
    }

    /** Gives the closing stamp to every page that was not queried again: no copy of it lies between the two. */
    Segment elided(int bits) {
        List<Entry> cut = entries.stream()
                .map(entry ->
                        new Entry(entry.key() & mask(bits), entry.queried() ? entry.counter() : to, entry.queried()))
                .toList();
        return new Segment(from, to, dropBefore, bits, cut);
    }

    private static long mask(int bits) {
        return -1L << (EXACT - bits);
    }

    private static List<Entry> latestOfEachKey(List<Entry> entries) {
        List<Entry> sorted = new ArrayList<>(entries);
        sorted.sort(BY_KEY.thenComparing(Entry::counter, Comparator.reverseOrder()));
        List<Entry> distinct = new ArrayList<>(sorted.size());
        for (Entry entry : sorted) {
            if (distinct.isEmpty() || distinct.get(distinct.size() - 1).key() != entry.key()) {
                distinct.add(entry);
            }
        }
        return Collections.unmodifiableList(distinct);
    }
}
