package dev.freshet.footprint;

import dev.freshet.core.Reason;

/** What a statement means for the page that ran it. */
public sealed interface Analysis {
    /** Its answer can change only as its footprint says. */
    record Tracked(Footprint footprint) implements Analysis {}

    /** It tells the page nothing that can change: BEGIN, SET, {@code select 1}, a write that returns no rows. */
    record Inert() implements Analysis {}

    /**
     * Its answer can change unannounced, so the page is not cached.
     *
     * @param detail names the table or function; never a value
     */
    record Untrackable(Reason reason, String detail) implements Analysis {}
}
