package dev.freshet.cache;

import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The pages that an operator wants gone, as a value that can travel to other nodes.
 *
 * @param host null for every host
 * @param name a path and query of type A, their beginning, or a table; empty for all
 */
public record Purge(Kind kind, @Nullable String host, String name) {
    public static final Purge ALL = new Purge(Kind.ALL, null, "");

    public enum Kind {
        URL,
        PREFIX,
        TABLE,
        ALL
    }

    public static Purge ofTable(String table) {
        return new Purge(Kind.TABLE, null, table);
    }

    /** Drops them from one node's cache, and returns how many went. */
    public int applyTo(CacheManager cache) {
        return switch (kind) {
            case URL -> where(cache, name::equals);
            case PREFIX -> where(cache, target -> target.startsWith(name));
            case TABLE -> cache.purgeTable(name);
            case ALL -> cache.purgeAll();
        };
    }

    private int where(CacheManager cache, Predicate<String> target) {
        return cache.purge(page ->
                target.test(page.resource().url().typeA()) && page.resource().isOn(host));
    }
}
