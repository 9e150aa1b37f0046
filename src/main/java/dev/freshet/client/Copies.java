package dev.freshet.client;

import dev.freshet.report.Segment;
import dev.freshet.url.Eurl;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The copies that a client holds, found by their keys or by a report's entries. Not thread-safe. */
final class Copies<K> {
    /** Ordered by eURL, and those that share one by the {@code number} of their arrival. */
    private record Copy(long eurl, long number, long counter) implements Comparable<Copy> {
        @Override
        public int compareTo(Copy other) {
            return eurl != other.eurl ? Long.compareUnsigned(eurl, other.eurl) : Long.compare(number, other.number);
        }
    }

    private final Map<K, Copy> byKey = new LinkedHashMap<>();
    private final NavigableMap<Copy, K> byEurl = new TreeMap<>();
    private final CountingFilter filter = new CountingFilter();
    private long arrivals;

    void put(K key, Eurl page, long counter) {
        remove(key);
        Copy copy = new Copy(page.bits(), ++arrivals, counter);
        byKey.put(key, copy);
        byEurl.put(copy, key);
        filter.add(page);
    }

    boolean remove(K key) {
        Copy copy = byKey.remove(key);
        if (copy == null) {
            return false;
        }
        byEurl.remove(copy);
        filter.remove(new Eurl(copy.eurl()));
        return true;
    }

    boolean holds(K key) {
        return byKey.containsKey(key);
    }

    List<K> keys() {
        return List.copyOf(byKey.keySet());
    }

    List<K> stampedBefore(long counter) {
        return byKey.entrySet().stream()
                .filter(held -> held.getValue().counter() < counter)
                .map(Map.Entry::getKey)
                .toList();
    }

    /** The copies that one entry of a segment makes stale. */
    List<K> namedBy(Segment segment, Segment.Entry entry) {
        if (!filter.mightHold(entry.key(), segment.keyBits())) {
            return List.of();
        }
        List<K> stale = new ArrayList<>(1);
        long lastKey = segment.lastKey(entry);
        for (Map.Entry<Copy, K> held :
                byEurl.tailMap(new Copy(entry.key(), 0, 0)).entrySet()) {
            if (Long.compareUnsigned(held.getKey().eurl(), lastKey) > 0) {
                break;
            }
            if (held.getKey().counter() < entry.counter()) {
                stale.add(held.getValue());
            }
        }
        return stale;
    }
}
