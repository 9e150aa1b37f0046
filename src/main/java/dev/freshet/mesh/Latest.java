package dev.freshet.mesh;

import java.util.LinkedHashMap;
import java.util.Map;

/** A map that forgets what was least recently used. Unlike a cache's, its evictions repeat from run to run. */
@SuppressWarnings("serial") // never serialized
final class Latest<K, V> extends LinkedHashMap<K, V> {
    private final int capacity;

    Latest(int capacity) {
        super(16, 0.75f, true);
        this.capacity = capacity;
    }

    @Override
    protected boolean removeEldestEntry(Map.Entry<K, V> eldest) {
        return size() > capacity;
    }
}
