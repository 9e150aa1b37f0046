package dev.freshet.attribution;

import java.util.LinkedHashMap;
import java.util.Map;

/** A map that forgets what was used longest ago. It admits every newcomer, which counting first sightings needs. */
final class Lru<K, V> extends LinkedHashMap<K, V> {
    private static final long serialVersionUID = 1L;

    private final int limit;

    Lru(int limit) {
        super(16, 0.75f, true);
        this.limit = limit;
    }

    @Override
    protected boolean removeEldestEntry(Map.Entry<K, V> eldest) {
        return size() > limit;
    }
}
