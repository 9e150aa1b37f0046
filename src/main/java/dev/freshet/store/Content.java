package dev.freshet.store;

import org.jspecify.annotations.Nullable;

/** A response as the HTTP layer keeps it. This is the little that the store needs to know of it. */
public interface Content {
    /** The bytes of memory that it holds. */
    int weight();

    /** Its body without a content coding, if a static file could stand in for it; else null. */
    byte @Nullable [] staticBody();
}
