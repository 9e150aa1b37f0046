package dev.freshet.client;

import dev.freshet.report.Segment;
import dev.freshet.url.Eurl;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

/** The copies that a client holds, found by their keys or by a report's entries. Not thread-safe. */
final class Copies<K> {
    private record Copy(Eurl page, long counter) {}

    private final Map<K, Copy> byKey = new LinkedHashMap<>();
    private final NavigableMap<Long, Set<K>> byEurl = new TreeMap<>(Long::compareUnsigned);
    private final CountingFilter filter = new CountingFilter();

    void put(K key, Eurl page, long counter) {
        remove(key);
        byKey.put(key, new Copy(page, counter));
        byEurl.computeIfAbsent(page.bits(), bits -> new LinkedHashSet<>()).add(key);
        filter.add(page);
    }

    boolean remove(K key) {
        Copy copy = byKey.remove(key);
        if (copy == null) {
            return false;
        }
        byEurl.computeIfPresent(copy.page().bits(), (bits, keys) -> keys.remove(key) && keys.isEmpty() ? null : keys);
        filter.remove(copy.page());
        return true;
    }

    boolean holds(K key) {
        return byKey.containsKey(key);
    }

    List<K> keys() {
        return List.copyOf(byKey.keySet());
    }

    List<K> stampedBefore(long counter) {
        return byKey.keySet().stream().filter(key -> isBefore(key, counter)).toList();
    }

    /** The copies that one entry of a segment makes stale. */
    List<K> namedBy(Segment segment, Segment.Entry entry) {
        if (!filter.mightHold(entry.key(), segment.keyBits())) {
            return List.of();
        }
        return byEurl.subMap(entry.key(), true, segment.lastKey(entry), true).values().stream()
                .flatMap(Set::stream)
                .filter(key -> isBefore(key, entry.counter()))
                .toList();
    }

    private boolean isBefore(K key, long counter) {
        return Objects.requireNonNull(byKey.get(key)).counter() < counter;
    }
}
