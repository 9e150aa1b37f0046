package dev.freshet.report;

import dev.freshet.url.Eurl;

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
}
