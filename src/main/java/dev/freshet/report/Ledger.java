package dev.freshet.report;

import dev.freshet.core.Reason;
import dev.freshet.url.Eurl;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Issues stamps and remembers what reports must say. Called under the cache's lock, so it never blocks. */
public interface Ledger {
    /** Voids every copy anywhere: nothing is known about the time before. */
    void newEpoch();

    /** Stamps a page that is being stored. */
    Stamp stored(Eurl page);

    /** A stored page went stale or was forgotten. Returns the stamp from which reports say so. */
    Stamp gone(Eurl page);

    /** Every stored page is gone. */
    Stamp allGone();

    /** A stamp that covers all that is gone so far. */
    Stamp current();

    /**
     * A stamp for any page that is found in the store after this call, or null if pages keep their first.
     * For a ledger that learns only later at which counter a page went. Called on hits, under no lock.
     */
    default @Nullable Stamp renewal() {
        return null;
    }

    /** Completes with true once {@link #current} covers what the fences so far took from every node that shares this ledger. */
    default CompletableFuture<Boolean> settled() {
        return CompletableFuture.completedFuture(true);
    }

    /** Why reports must be withheld although this node's own cache is fresh, or null. */
    default @Nullable Reason obstacle() {
        return null;
    }
}
