package dev.freshet.capture.session;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** Statements or portals by name, bounded in weight. The oldest are forgotten, and using one is then unreadable. */
final class Names<T> {
    private static final long MAX_WEIGHT = 16L << 20;
    private static final int ENTRY_WEIGHT = 512;

    private final Map<String, T> values = new LinkedHashMap<>();
    private final ToIntFunction<T> weigher;
    private long weight;

    Names(ToIntFunction<T> weigher) {
        this.weigher = weigher;
    }

    Names<T> copy() {
        Names<T> copy = new Names<>(weigher);
        copy.values.putAll(values);
        copy.weight = weight;
        return copy;
    }

    @Nullable
    T get(String name) {
        return values.get(name);
    }

    void put(String name, T value) {
        remove(name);
        values.put(name, value);
        weight += weigh(value);
        while (weight > MAX_WEIGHT) {
            remove(values.keySet().iterator().next());
        }
    }

    void remove(String name) {
        T removed = values.remove(name);
        weight -= removed == null ? 0 : weigh(removed);
    }

    void removeIf(Predicate<T> gone) {
        if (values.isEmpty()) {
            return;
        }
        for (Iterator<T> each = values.values().iterator(); each.hasNext(); ) {
            T value = each.next();
            if (gone.test(value)) {
                each.remove();
                weight -= weigh(value);
            }
        }
    }

    private long weigh(T value) {
        return (long) ENTRY_WEIGHT + weigher.applyAsInt(value);
    }
}
