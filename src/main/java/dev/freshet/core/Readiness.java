package dev.freshet.core;

import org.jspecify.annotations.Nullable;

/** Says whether pages can be cached. A node is ready while no bean of this type names an obstacle. */
@FunctionalInterface
public interface Readiness {
    /** Why pages cannot be cached now, or null when they can. */
    @Nullable
    Reason obstacle();
}
