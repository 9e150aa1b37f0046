package dev.freshet.cache;

import dev.freshet.core.Reason;
import dev.freshet.store.Page;
import dev.freshet.url.Resource;
import org.jspecify.annotations.Nullable;

/**
 * Keeps tracked pages valid, for the HTTP layer: by the change feed at a gateway, by reports at an
 * edge. Untracked pages are none of its business, and go straight into the store.
 */
public interface Tracker {
    /**
     * Why no tracked page may be served to a request that has just arrived, or null if they may.
     * Ask first and look in the store afterwards. Under strict consistency this waits for a fence.
     */
    @Nullable
    Reason admitHit();

    /** Whether {@link #admitHit} never waits, so that a thread that serves many connections may call it. */
    default boolean admitsAtOnce() {
        return false;
    }

    /** A tracked page is about to be served, and may be given a later stamp. */
    default void renew(Page page) {}

    /** Announces any request that is about to go to the origin, whether or not it may be stored. */
    Render begin(Resource resource, Render.Options options);

    /** Removes a page, tracked or not, and tells whoever holds a copy. */
    void drop(Page page, Reason cause);
}
