package dev.freshet.cache;

import java.util.concurrent.CompletableFuture;

/** The other nodes before the same database. Without Kafka none is known. */
@FunctionalInterface
public interface OtherNodes {
    OtherNodes NONE = purge -> CompletableFuture.completedFuture(null);

    /** Never waits. The result completes once the purge is where they will all find it, which may be never. */
    CompletableFuture<?> tell(Purge purge);
}
